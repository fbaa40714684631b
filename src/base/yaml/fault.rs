//! Something wrong at one place in a YAML text.

#[derive(Clone, Debug)]
pub(crate) struct YamlFault {
    pub offset: usize,
    pub message: String,
    pub help: Option<String>,
}

impl YamlFault {
    pub fn at(offset: usize, message: impl Into<String>) -> Self {
        Self {
            offset,
            message: message.into(),
            help: None,
        }
    }

    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self {
            help: Some(help.into()),
            ..self
        }
    }

    /// Names the candidate that `word` is a near miss of, if there is one.
    pub fn suggesting<'a>(self, word: &str, candidates: impl Iterator<Item = &'a str>) -> Self {
        Self {
            help: crate::base::suggest::did_you_mean(word, candidates).or(self.help),
            ..self
        }
    }
}
