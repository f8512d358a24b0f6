//! Joins the folders of an experiment's shards.

use std::path::{Component, Path, PathBuf};

use holdshort_framework::{Error, Result};

use super::files::record_name;
use super::{Folder, Manifest, Shard};
use crate::lists::{counted, some_of};
use crate::output::digest;

pub fn merge(paths: &[PathBuf], out: &Path) -> Result<(Manifest, Folder)> {
    let read = |path: &PathBuf| {
        Manifest::read(path).map_err(|error| error.with_remedy("name the folders that `run --shard` wrote"))
    };
    let manifests: Vec<Manifest> = paths.iter().map(read).collect::<Result<_>>()?;
    check_shards(paths, &manifests)?;
    for (path, manifest) in paths.iter().zip(&manifests) {
        let distrusted = |run| Some((path.join(record_name(run)), Folder::to_read(path).inspect(run)?.err()?));
        if let Some((file, cause)) = manifest.run_numbers().find_map(distrusted) {
            return Err(Error::new(format!("`{}` cannot be trusted: {cause}", file.display()))
                .with_remedy("give its shard's `run` command again; that does such runs anew"));
        }
        let missing: Vec<usize> =
            manifest.run_numbers().filter(|&run| Folder::to_read(path).record(run).is_none()).collect();
        if !missing.is_empty() {
            let (shard, count) = (manifest.shard, counted(missing.len(), "run"));
            return Err(Error::new(format!(
                "shard {shard} in `{}` lacks {count}: {}",
                path.display(),
                some_of(&missing, 8)
            ))
            .with_remedy("give its `run` command again; that does only what is missing"));
        }
    }
    let mut whole = Manifest { shard: Shard::WHOLE, ..manifests[0].clone() };
    manifests.iter().for_each(|shard| whole.add_programs(&shard.programs));
    let folder = Folder::claim(out, &mut whole)?;
    for (path, manifest) in paths.iter().zip(&manifests) {
        manifest
            .run_numbers()
            .filter_map(|run| Folder::to_read(path).record(run))
            .try_for_each(|record| folder.save(&record))?;
    }
    let instances =
        whole.settings["instances"].as_object().into_iter().flatten().map(|(name, _)| format!("instances/{name}"));
    for name in instances.filter(|name| Path::new(name).components().all(|part| matches!(part, Component::Normal(_)))) {
        let content = paths.iter().find_map(|path| std::fs::read_to_string(path.join(&name)).ok());
        let lost = || Error::new(format!("no shard has `{name}`")).with_remedy("give one shard's `run` command again");
        let content = content.ok_or_else(lost)?;
        if whole.settings["instances"][&name["instances/".len()..]] != digest([&content]) {
            return Err(Error::new(format!("`{name}` is not the list that was solved"))
                .with_remedy("give the first shard's `run` command again; that restores it"));
        }
        folder.write(&name, &content)?;
    }
    Ok((whole, folder))
}

fn check_shards(paths: &[PathBuf], manifests: &[Manifest]) -> Result<()> {
    let first = &manifests[0];
    for (index, (path, manifest)) in paths.iter().zip(manifests).enumerate() {
        let other_count = || {
            (manifest.shard.of != first.shard.of)
                .then(|| format!("it is shard {}, not one of {}", manifest.shard, first.shard.of))
        };
        let other_version =
            || (manifest.version != first.version).then(|| format!("holdshort {} wrote it", manifest.version));
        if let Some(difference) = manifest.difference(first).or_else(other_count).or_else(other_version) {
            return Err(Error::new(format!(
                "`{}` does not belong with `{}`: {difference}",
                path.display(),
                paths[0].display()
            ))
            .with_remedy("run every shard from the same files, with the same N"));
        }
        if let Some(twin) = manifests[..index].iter().position(|other| other.shard == manifest.shard) {
            let (path, twin) = (path.display(), paths[twin].display());
            return Err(Error::new(format!("`{twin}` and `{path}` both hold shard {}", manifest.shard))
                .with_remedy("name only one"));
        }
    }
    let all = (1..=first.shard.of).map(|index| Shard { index, of: first.shard.of });
    let missing: Vec<Shard> = all.filter(|shard| manifests.iter().all(|manifest| manifest.shard != *shard)).collect();
    if !missing.is_empty() {
        return Err(Error::new(format!("{} missing: {}", counted(missing.len(), "shard"), some_of(&missing, 20)))
            .with_remedy(format!("run each, as with `--shard {}`, and name its folder too", missing[0])));
    }
    Ok(())
}
