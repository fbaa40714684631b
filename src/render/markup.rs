//! HTML and XML in which a value can only ever be text.

use std::fmt::{self, Display, Write as _};
use std::io;

use crate::base::wording::printable;

/// Like `format!`, but escapes every value that is not `Markup` itself, for content and quoted
/// attributes alike.
macro_rules! markup {
    // `concat!` keeps the template from capturing a variable, which would go in unescaped.
    ($template:literal $(, $name:ident = $value:expr)+ $(,)?) => {
        $crate::render::Markup::trusted(format!(concat!($template) $(, $name = $crate::render::Embedded(&$value))+))
    };
    ($template:literal $(, $value:expr)* $(,)?) => {
        $crate::render::Markup::trusted(format!(concat!($template) $(, $crate::render::Embedded(&$value))*))
    };
}
pub(crate) use markup;

/// A piece of HTML or XML. Pieces join with `+=` and `collect`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Markup(String);

impl Markup {
    /// Only for text that is part of arkrule.
    pub fn trusted(text: impl Into<String>) -> Self {
        Self(text.into())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn write_to(&self, output: &mut dyn io::Write) -> io::Result<()> {
        output.write_all(self.0.as_bytes())
    }
}

impl std::ops::AddAssign for Markup {
    fn add_assign(&mut self, other: Self) {
        self.0.push_str(&other.0);
    }
}

impl FromIterator<Self> for Markup {
    fn from_iter<I: IntoIterator<Item = Self>>(pieces: I) -> Self {
        Self(pieces.into_iter().map(|piece| piece.0).collect())
    }
}

/// What `markup!` takes as a value.
pub(crate) trait Embed {
    fn embed(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result;
}

impl Embed for Markup {
    fn embed(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl<T: Display> Embed for T {
    fn embed(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        printable(&self.to_string())
            .chars()
            .try_for_each(|character| match character {
                '&' => formatter.write_str("&amp;"),
                '<' => formatter.write_str("&lt;"),
                '>' => formatter.write_str("&gt;"),
                '"' => formatter.write_str("&quot;"),
                other => formatter.write_char(other),
            })
    }
}

pub(crate) struct Embedded<'v, T>(pub &'v T);

impl<T: Embed> Display for Embedded<'_, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.embed(formatter)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn values_are_escaped_once() {
        let inner = markup!(r#"<b title="{0}">{0}</b>"#, "\"]]>&<\u{0}\u{ffff}");
        let text = r"&quot;]]&gt;&amp;&lt;\u{0}\u{ffff}";
        assert_eq!(
            markup!("<p>{it}</p>", it = inner).0,
            format!(r#"<p><b title="{text}">{text}</b></p>"#)
        );
    }
}
