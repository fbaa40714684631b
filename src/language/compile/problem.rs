//! The catalogue of what the compiler rejects or warns about.

use miette::Diagnostic;
use thiserror::Error;

use crate::base::limits::Limit;
use crate::base::suggest::{Fix, Help};
use crate::language::syntax::{Level, Severity, SyntaxError};

#[derive(Clone, Debug, Error, Diagnostic)]
pub(crate) enum Problem {
    #[error("{message}")]
    #[diagnostic(code(syntax))]
    Syntax {
        message: String,
        #[help]
        help: Option<Help>,
    },

    #[error("this nests deeper than the limit on expressions")]
    #[diagnostic(code(syntax), help("name its parts with `let` or `define`"))]
    TooDeep,

    #[error("cannot read `{file}`: {cause}")]
    #[diagnostic(code(unreadable))]
    Unreadable { file: String, cause: String },

    #[error("`{file}` is not in UTF-8 or UTF-16, and was read as Windows-1252")]
    #[diagnostic(
        code(encoding),
        severity(Warning),
        help("save it as UTF-8, so that no letter can be misread")
    )]
    GuessedEncoding { file: String },

    #[error("{message}")]
    #[diagnostic(code(schematron))]
    Schematron {
        message: String,
        #[help]
        help: Option<String>,
    },

    #[error("the phase `{name}` is asked for, but no Schematron schema is named")]
    #[diagnostic(
        code(schematron),
        help("for a `schematron` line in a profile, end that line with `phase \"{name}\"`")
    )]
    PhaseWithoutSchema { name: String },

    #[error("`{file}` has no `profile` line")]
    #[diagnostic(
        code(no_profile_line),
        help("start the file with `profile NAME \"title\"`")
    )]
    NoProfileLine { file: String },

    #[error("the folder `{folder}` holds no profile")]
    #[diagnostic(
        code(no_profile),
        help("a profile is a `.rules` file in it, or a `profile.rules` in one of its folders")
    )]
    NoProfileInFolder { folder: String },

    #[error("`{}` and `{}` are both named `{name}`", files[0], files[1])]
    #[diagnostic(code(duplicate), help("change the `profile` line of one"))]
    NameTaken { name: String, files: [String; 2] },

    #[error("`{keyword}` belongs in the profile's main file")]
    #[diagnostic(
        code(misplaced),
        help("to build on another profile, use `extends` rather than `include`")
    )]
    OnlyInMainFile { keyword: &'static str },

    #[error("these files lead back to themselves: {}", chain.join(" → "))]
    #[diagnostic(code(cycle))]
    Cycle { chain: Vec<String> },

    #[error("`extends` and `include` go more than {limit} files deep")]
    #[diagnostic(code(limit))]
    TooManyLayers { limit: usize },

    #[error("unknown {sort} `{name}`")]
    #[diagnostic(code(unknown_name))]
    Unknown {
        sort: &'static str,
        name: String,
        #[help]
        help: Option<Help>,
    },

    #[error("the {sort} `{name}` is private to `{layer}`")]
    #[diagnostic(code(private), help("declare one of your own"))]
    Private {
        sort: &'static str,
        name: String,
        layer: String,
    },

    #[error("these templates lead back to themselves: {}", chain.join(" → "))]
    #[diagnostic(
        code(cycle),
        help("to reach nodes at any depth, select them with `//`")
    )]
    TemplateCycle { chain: Vec<String> },

    #[error("the templates that this profile applies come to more than {mebibytes} MiB of text")]
    #[diagnostic(
        code(limit),
        help("each `apply` counts its template anew; apply it once, in a `for`")
    )]
    TemplatesTooLarge { mebibytes: usize },

    #[error("rule `{id}` has no check named `{name}`")]
    #[diagnostic(code(unknown_name))]
    UnknownCheck {
        id: String,
        name: String,
        #[help]
        help: Help,
    },

    #[error("the check `{name}` is lowered from {from} to {to} without a reason")]
    #[diagnostic(code(no_reason), help("add `because \"…\"`"))]
    CheckLoweredWithoutReason {
        name: String,
        from: Severity,
        to: Severity,
    },

    #[error("{sort} `{name}` is stated twice in this profile")]
    #[diagnostic(code(duplicate), help("the other is at {other}"))]
    Duplicate {
        sort: &'static str,
        name: String,
        other: String,
    },

    #[error("rule `{id}` is already inherited from `{layer}`")]
    #[diagnostic(
        code(inherited),
        help("use `replace rule`, `override` or `disable`, or choose another ID")
    )]
    Inherited { id: String, layer: String },

    #[error("`{name}` hides the {keyword} of `{layer}`, which inherited rules go on using")]
    #[diagnostic(
        code(hidden),
        severity(Warning),
        help("to change it for them too, write `override {keyword}`")
    )]
    Hides {
        keyword: &'static str,
        name: String,
        layer: String,
    },

    #[error("`{name}` is declared with `{declared}`, not `{used}`")]
    #[diagnostic(code(wrong_declaration))]
    WrongDeclaration {
        name: String,
        declared: &'static str,
        used: &'static str,
    },

    #[error("`+=` needs a vocabulary to add to")]
    #[diagnostic(
        code(wrong_declaration),
        help("write `override vocabulary` to extend an inherited one")
    )]
    AppendWithoutOverride,

    #[error("`{}` bring different versions of {sort} `{name}`", layers.join("` and `"))]
    #[diagnostic(
        code(conflict),
        help("settle it in a profile that extends both, with {verbs}")
    )]
    Conflict {
        sort: &'static str,
        name: String,
        layers: Vec<String>,
        verbs: &'static str,
    },

    #[error("`{id}` is lowered from {from} to {to} without a reason")]
    #[diagnostic(code(no_reason), help("add `because \"…\"`"))]
    LoweredWithoutReason { id: String, from: Level, to: Level },

    #[error("`{id}` is disabled without a reason")]
    #[diagnostic(code(no_reason), help("add `because \"…\"`"))]
    DisabledWithoutReason { id: String },

    #[error("rule `{id}` has no check")]
    #[diagnostic(
        code(no_check),
        help(
            "add `assert`, `require`, `report` or `covers`, or `manual` if no machine can decide it"
        )
    )]
    NoCheck { id: String },

    #[error("no check follows this `{keyword}` in its block")]
    #[diagnostic(code(no_effect), severity(Warning))]
    NoEffect { keyword: &'static str },

    #[error("no rule takes its documents from this `in`")]
    #[diagnostic(
        code(no_effect),
        severity(Warning),
        help("it serves the statements before a rule's own first `in`, in this file alone")
    )]
    IdleDefault,

    #[error("`{kinds}` documents have no {sort} `{name}`, so this never selects anything")]
    #[diagnostic(code(no_such_name), severity(Warning))]
    NoSuchName {
        kinds: String,
        sort: &'static str,
        name: String,
        #[help]
        help: Option<Help>,
    },

    #[error("{holders} has no {wanted}, so this never selects anything")]
    #[diagnostic(code(misplaced_name), severity(Warning))]
    Misplaced {
        holders: String,
        wanted: String,
        #[help]
        help: Help,
    },

    #[error("{what}")]
    #[diagnostic(code(cannot_fail), severity(Warning))]
    CannotFail {
        what: String,
        #[help]
        help: String,
    },

    #[error("no rule uses the {keyword} `{name}`")]
    #[diagnostic(
        code(unused),
        severity(Warning),
        help("remove it, or lint this profile together with one that uses it")
    )]
    Unused { keyword: &'static str, name: String },

    #[error("rule `{id}` has no test")]
    #[diagnostic(
        code(untested),
        severity(Warning),
        help("add an `example`, or a suite's case that expects the rule")
    )]
    Untested { id: String },

    #[error("this needs an `in` before it")]
    #[diagnostic(
        code(no_kind),
        help("say which documents the rule reads, as in `in mets`")
    )]
    NoKind,

    #[error("the rule does not read `{kind}` documents")]
    #[diagnostic(code(no_kind))]
    ExampleOfOtherKind { kind: String },

    #[error("`{name}` takes {expected}, but is given {found}")]
    #[diagnostic(code(argument_count))]
    ArgumentCount {
        name: String,
        expected: String,
        found: usize,
        #[help]
        help: Option<String>,
    },

    #[error("expected {expected}, found {found}")]
    #[diagnostic(code(wrong_type))]
    WrongType {
        expected: &'static str,
        found: &'static str,
    },

    #[error("{message}")]
    #[diagnostic(code(bad_argument))]
    BadArgument { message: String },

    #[error("`${name}` is defined by itself")]
    #[diagnostic(code(cycle))]
    CircularValue { name: String },

    #[error("the param `{name}` needs {expected}, but is given `{value}`")]
    #[diagnostic(code(bad_setting))]
    BadSetting {
        name: String,
        value: String,
        expected: String,
    },
}

impl From<SyntaxError> for Problem {
    fn from(error: SyntaxError) -> Self {
        if error.is_too_deep {
            return Self::TooDeep;
        }
        Self::Syntax {
            message: error.message,
            help: error.help,
        }
    }
}

impl Problem {
    /// The limit that the profile went past.
    pub fn limit(&self) -> Option<Limit> {
        match self {
            Self::TooDeep => Some(Limit::ExpressionDepth),
            Self::TooManyLayers { .. } => Some(Limit::InheritanceDepth),
            _ => None,
        }
    }

    /// The edit that its help proposes.
    pub fn fix(&self) -> Option<&Fix> {
        let help = match self {
            Self::Syntax { help, .. }
            | Self::Unknown { help, .. }
            | Self::NoSuchName { help, .. } => help.as_ref()?,
            Self::UnknownCheck { help, .. } | Self::Misplaced { help, .. } => help,
            _ => return None,
        };
        help.fix.as_deref()
    }

    /// The name of the param, if this is about a value that was given for one.
    pub fn setting(&self) -> Option<&str> {
        match self {
            Self::BadSetting { name, .. }
            | Self::Unknown {
                sort: "param",
                name,
                ..
            } => Some(name),
            _ => None,
        }
    }

    /// An unknown name, with the nearest of the known ones as help.
    pub fn unknown<'k>(
        sort: &'static str,
        name: &str,
        known: impl IntoIterator<Item = &'k str>,
    ) -> Self {
        Self::Unknown {
            sort,
            name: name.to_owned(),
            help: Help::near_miss(name, known),
        }
    }
}
