//! Which language a program is in, and which extensions are on.

/// A language with its extensions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Dialect {
    pub language: Language,
    extensions: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    #[default]
    Impcore,
    Impcore2022,
    Kamin,
    JavaScripty,
}

/// The chapter's exercises, as options of Impcore, and the labs' variants of JavaScripty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Extension {
    Locals,
    For,
    Read,
    Awk,
    Icon,
    ByReference,
    Floats,
    Flip,
    RightToLeft,
    Wrap,
    DynamicScope,
    NoShortCircuit,
    Stuck,
    Untyped,
}

impl Dialect {
    #[must_use]
    pub fn with(self, extension: Extension) -> Dialect {
        Dialect { extensions: self.extensions | 1 << extension as u32, ..self }
    }

    pub fn has(self, extension: Extension) -> bool {
        self.extensions & 1 << extension as u32 != 0
    }

    #[doc(hidden)]
    #[inline]
    pub fn has_extensions(self) -> bool {
        self.extensions != 0
    }

    pub fn extensions(self) -> impl Iterator<Item = Extension> {
        Extension::ALL.iter().copied().filter(move |&extension| self.has(extension))
    }
}

/// As a first line names it: `impcore-2022 +locals +for`.
impl std::fmt::Display for Dialect {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(self.language.name())?;
        self.extensions().try_for_each(|extension| write!(out, " +{}", extension.name()))
    }
}

impl From<Language> for Dialect {
    fn from(language: Language) -> Dialect {
        Dialect { language, extensions: 0 }
    }
}

impl Language {
    pub const ALL: &[Language] =
        &[Self::Impcore, Self::Impcore2022, Self::Kamin, Self::JavaScripty];

    /// The name that `--lang` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Impcore => "impcore",
            Self::Impcore2022 => "impcore-2022",
            Self::Kamin => "kamin",
            Self::JavaScripty => "javascripty",
        }
    }

    pub fn named(name: &str) -> Option<Language> {
        Self::ALL.iter().copied().find(|language| language.name() == name)
    }

    pub fn allows(self, extension: Extension) -> bool {
        use Extension::{DynamicScope, NoShortCircuit, RightToLeft, Stuck, Untyped};
        let is_variant = matches!(extension, DynamicScope | NoShortCircuit | Stuck | Untyped);
        match self {
            Self::Impcore | Self::Impcore2022 => !is_variant,
            Self::Kamin => extension == Extension::Wrap,
            Self::JavaScripty => is_variant || extension == RightToLeft,
        }
    }
}

impl Extension {
    pub const ALL: &[Extension] = &[
        Self::Locals,
        Self::For,
        Self::Read,
        Self::Awk,
        Self::Icon,
        Self::ByReference,
        Self::Floats,
        Self::Flip,
        Self::RightToLeft,
        Self::Wrap,
        Self::DynamicScope,
        Self::NoShortCircuit,
        Self::Stuck,
        Self::Untyped,
    ];

    /// The name that `--ext` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Locals => "locals",
            Self::For => "for",
            Self::Read => "read",
            Self::Awk => "awk",
            Self::Icon => "icon",
            Self::ByReference => "by-reference",
            Self::Floats => "floats",
            Self::Flip => "flip",
            Self::RightToLeft => "right-to-left",
            Self::Wrap => "wrap",
            Self::DynamicScope => "dynamic-scope",
            Self::NoShortCircuit => "no-short-circuit",
            Self::Stuck => "stuck",
            Self::Untyped => "untyped",
        }
    }

    pub fn named(name: &str) -> Option<Extension> {
        Self::ALL.iter().copied().find(|extension| extension.name() == name)
    }
}
