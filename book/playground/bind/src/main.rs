//! Writes the engine's bindings for JavaScript. As a member of the workspace, it always has the engine's version of
//! wasm-bindgen, which an installed command would have to match by hand.

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, module, folder] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("give the WebAssembly module and a folder to write to".into());
    };
    Ok(Bindgen::new().input_path(module).web(true)?.typescript(true).remove_name_section(true).generate(folder)?)
}
