//! Errors that name the location, the cause and the remedy.

use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

/// The result of anything that can meet bad input.
pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug)]
pub(crate) struct Source {
    pub name: String,
    pub text: String,
    /// Where the paths that this text mentions start from.
    pub folder: PathBuf,
}

/// A location in a file.
#[derive(Clone, Debug)]
pub struct Location {
    source: Arc<Source>,
    span: Option<Range<usize>>,
    line: Option<usize>,
}

impl Location {
    /// A whole file, or another origin such as a flag.
    pub fn file(name: impl Into<String>) -> Self {
        Self::whole(Source { name: name.into(), text: String::new(), folder: PathBuf::new() })
    }

    /// A line of the same file, counted from 1.
    pub fn line(&self, line: usize) -> Self {
        Self { source: self.source.clone(), span: None, line: Some(line) }
    }

    /// The folder that relative paths written here start from.
    pub fn folder(&self) -> &Path {
        &self.source.folder
    }

    pub(crate) fn whole(source: Source) -> Self {
        Self { source: Arc::new(source), span: None, line: None }
    }

    /// Of a part of a string that stands here. `None` unless the file has it letter for letter.
    pub(crate) fn of_part(&self, string: &str, part: Range<usize>) -> Option<Self> {
        let whole = self.span.clone()?;
        let start = whole.start + 1 + self.source.text.get(whole.start + 1..whole.end)?.find(string)?;
        string.get(part.clone()).map(|_| self.span(start + part.start..start + part.end))
    }

    pub(crate) fn span(&self, span: Range<usize>) -> Self {
        Self { source: self.source.clone(), span: Some(span), line: None }
    }
}

/// Bad input or usage. Its `Display` form shows the line with the location underlined.
///
/// ```
/// # use holdshort_framework::Error;
/// let error = Error::unknown("scheme", "icoa", ["uk", "icao"]);
/// assert_eq!(error.remedy(), Some("did you mean `icao`?"));
/// ```
#[derive(Clone)]
pub struct Error(Box<Details>);

/// Whose fault an [`Error`] is, so that a caller can add its own advice without reading the words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Bad input or usage.
    Input,
    /// There are more flights than one plan can hold.
    TooManyFlights,
    /// A block of the solver has broken the engine's rules.
    Block,
    /// A fault of holdshort itself.
    Internal,
}

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    cause: String,
    remedy: Option<String>,
    location: Option<Location>,
    further: Vec<Error>,
}

impl Error {
    /// An error with this cause.
    pub fn new(cause: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind: ErrorKind::Input,
            cause: cause.into(),
            remedy: None,
            location: None,
            further: Vec::new(),
        }))
    }

    /// A name that is not among the `known` ones. The remedy is the nearest of them, or else the list.
    pub fn unknown<S: AsRef<str>>(what: &str, given: &str, known: impl IntoIterator<Item = S>) -> Self {
        const MOST_LISTED: usize = 24;
        let known: Vec<S> = known.into_iter().collect();
        let known: Vec<&str> = known.iter().map(AsRef::as_ref).collect();
        let remedy = match Self::nearest(given, &known) {
            Some(name) => format!("did you mean `{name}`?"),
            None if !known.is_empty() => {
                let listed: Vec<String> = known.iter().take(MOST_LISTED).map(|name| format!("`{name}`")).collect();
                format!("use one of {}{}", listed.join(", "), if known.len() > MOST_LISTED { ", …" } else { "" })
            }
            None => "remove it: nothing of the kind is expected here".to_owned(),
        };
        Self::new(format!("unknown {what} `{given}`")).with_remedy(remedy)
    }

    /// Says what to do about it.
    #[must_use]
    pub fn with_remedy(mut self, remedy: impl Into<String>) -> Self {
        self.0.remedy = Some(remedy.into());
        self
    }

    /// Says where it is, unless a closer location is known already.
    #[must_use]
    pub fn at<'a>(mut self, location: impl Into<Option<&'a Location>>) -> Self {
        self.0.location = self.0.location.take().or_else(|| location.into().cloned());
        self
    }

    /// Reports another error after this one.
    #[must_use]
    pub fn and(mut self, other: Error) -> Self {
        self.0.further.push(other);
        self
    }

    /// What is wrong.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    /// What to do about it.
    pub fn remedy(&self) -> Option<&str> {
        self.0.remedy.as_deref()
    }

    /// The bytes that it underlines, if it is about a place in the file of this name.
    pub fn span_in(&self, file: &str) -> Option<Range<usize>> {
        self.0.location.as_ref().filter(|location| location.source.name == file)?.span.clone()
    }

    /// The known name that `name` is most likely a slip for, if any is near.
    pub fn nearest<Name: AsRef<str>>(name: &str, known: impl IntoIterator<Item = Name>) -> Option<Name> {
        let lower = name.to_lowercase();
        let distance = |other: &Name| strsim::damerau_levenshtein(&lower, &other.as_ref().to_lowercase());
        let continues = |other: &Name| lower.len() > 2 && other.as_ref().to_lowercase().starts_with(&lower);
        let nearest = known.into_iter().min_by_key(|other| (!continues(other), distance(other)));
        nearest.filter(|other| distance(other) * 2 <= lower.chars().count() || continues(other))
    }

    /// Whose fault it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The same error, with words before its cause that say whom it is about.
    pub(crate) fn after(mut self, words: impl fmt::Display) -> Self {
        self.0.cause = format!("{words}: {}", self.0.cause);
        self
    }

    pub(crate) fn of_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    /// `deed` follows the block's name.
    pub(crate) fn of_block(name: &str, deed: impl fmt::Display, remedy: &str) -> Self {
        Self::new(format!("the block `{name}` {deed}")).with_remedy(remedy).of_kind(ErrorKind::Block)
    }

    pub(crate) fn internal(cause: impl fmt::Display) -> Self {
        Self::new(format!("internal fault: {cause}"))
            .with_remedy("please report it, with the input files")
            .of_kind(ErrorKind::Internal)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut group = Group::with_title(Level::ERROR.primary_title(self.cause()));
        if let Some(Location { source, span, line }) = &self.0.location {
            group = match (span, line) {
                (Some(span), _) => group.element(
                    Snippet::source(&source.text)
                        .path(&source.name)
                        .annotation(AnnotationKind::Primary.span(span.clone())),
                ),
                (None, Some(line)) => group.element(Origin::path(&source.name).line(*line)),
                (None, None) => group.element(Origin::path(&source.name)),
            };
        }
        if let Some(remedy) = self.remedy() {
            group = group.element(Level::HELP.message(remedy));
        }
        f.write_str(&Renderer::plain().render(&[group]))?;
        self.0.further.iter().try_for_each(|error| write!(f, "\n{error}"))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
