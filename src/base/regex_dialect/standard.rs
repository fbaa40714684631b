//! The grammar of XML Schema's patterns, and what XPath adds to it. Nothing here recurses, so any
//! nesting is safe.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::{Flags, PatternError, classes};

/// Only XPath has flags.
pub(super) fn translate(pattern: &str, xpath: Option<Flags>) -> Result<String, PatternError> {
    let flags = xpath.unwrap_or_default();
    let compact = flags.ignores_blanks.then(|| without_blanks(pattern));
    let mut translator = Translator {
        rest: compact.as_deref().unwrap_or(pattern),
        output: String::with_capacity(pattern.len()),
        is_xpath: xpath.is_some(),
        flags,
    };
    translator.pattern()?;
    Ok(translator.output)
}

/// The flag `x` spares the blanks in classes, and knows no comments.
fn without_blanks(pattern: &str) -> String {
    let mut compact = String::with_capacity(pattern.len());
    let mut open_classes = 0_usize;
    let mut is_escaped = false;
    for character in pattern.chars() {
        match character {
            ' ' | '\t' | '\n' | '\r' if open_classes == 0 => continue,
            '[' if !is_escaped => open_classes += 1,
            ']' if !is_escaped => open_classes = open_classes.saturating_sub(1),
            _ => {}
        }
        is_escaped = character == '\\' && !is_escaped;
        compact.push(character);
    }
    compact
}

struct Translator<'p> {
    rest: &'p str,
    output: String,
    is_xpath: bool,
    flags: Flags,
}

impl Translator<'_> {
    fn next(&mut self) -> Option<char> {
        let mut characters = self.rest.chars();
        let next = characters.next();
        self.rest = characters.as_str();
        next
    }

    /// Passes over the text, if it comes next.
    fn skip(&mut self, text: &str) -> bool {
        let after = self.rest.strip_prefix(text);
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    fn pattern(&mut self) -> Result<(), PatternError> {
        let mut open_groups = 0_usize;
        while let Some(character) = self.next() {
            match character {
                '|' => self.output.push('|'),
                '(' => {
                    open_groups += 1;
                    self.output.push('(');
                }
                ')' if open_groups > 0 => {
                    open_groups -= 1;
                    self.output.push(')');
                    self.quantifier()?;
                }
                _ => {
                    self.atom(character)?;
                    self.quantifier()?;
                }
            }
        }
        if open_groups > 0 {
            return Err(PatternError::Unclosed('('));
        }
        Ok(())
    }

    fn atom(&mut self, first: char) -> Result<(), PatternError> {
        match first {
            '?' | '*' | '+' | '{' => return Err(PatternError::NothingToRepeat(first)),
            ')' | ']' | '}' => return Err(PatternError::Unescaped(first)),
            '.' if self.flags.dot_matches_all => self.output.push_str("(?s:.)"),
            '.' => self.output.push_str(r"[^\n\r]"),
            '^' if self.flags.is_multiline => self.output.push_str("(?m:^)"),
            '$' if self.flags.is_multiline => self.output.push_str("(?m:$)"),
            '^' | '$' if self.is_xpath => self.output.push(first),
            '[' => self.class()?,
            '\\' if self.is_xpath && self.rest.starts_with(|next| matches!(next, '1'..='9')) => {
                return Err(PatternError::BackReference);
            }
            '\\' => {
                if let Some(character) = self.escape()? {
                    self.write_character(character);
                }
            }
            _ => self.write_character(first),
        }
        Ok(())
    }

    fn quantifier(&mut self) -> Result<(), PatternError> {
        let length = match self.rest.bytes().next() {
            Some(b'?' | b'*' | b'+') => 1,
            Some(b'{') => {
                let end = self.rest.find('}').ok_or(PatternError::Unclosed('{'))?;
                check_counts(&self.rest[1..end])?;
                end + 1
            }
            _ => return Ok(()),
        };
        let (quantifier, rest) = self.rest.split_at(length);
        self.output.push_str(quantifier);
        self.rest = rest;
        if self.is_xpath && self.skip("?") {
            self.output.push('?');
        }
        Ok(())
    }

    /// Gives the character that an escape stands for. If it stands for a class, that is written.
    fn escape(&mut self) -> Result<Option<char>, PatternError> {
        let letter = self.next().ok_or(PatternError::TrailingBackslash)?;
        match letter {
            'n' => return Ok(Some('\n')),
            'r' => return Ok(Some('\r')),
            't' => return Ok(Some('\t')),
            '$' if self.is_xpath => return Ok(Some('$')),
            _ if r"\|.?*+(){}-[]^".contains(letter) => return Ok(Some(letter)),
            's' => self.output.push_str(r"[ \t\n\r]"),
            'S' => self.output.push_str(r"[^ \t\n\r]"),
            'd' => self.output.push_str(r"\d"),
            'D' => self.output.push_str(r"\D"),
            'w' => self.output.push_str(r"[^\p{P}\p{Z}\p{C}]"),
            'W' => self.output.push_str(r"[\p{P}\p{Z}\p{C}]"),
            'i' | 'I' | 'c' | 'C' => self.output.push_str(&classes::name_characters(letter)),
            'p' | 'P' if self.skip("{") => self.property(letter)?,
            _ => return Err(PatternError::UnknownEscape(letter)),
        }
        Ok(None)
    }

    fn property(&mut self, letter: char) -> Result<(), PatternError> {
        let (name, rest) = self
            .rest
            .split_once('}')
            .ok_or(PatternError::Unclosed('{'))?;
        let class = if classes::is_category(name) {
            format!(r"\{letter}{{{name}}}")
        } else {
            classes::block(letter, name)
                .ok_or_else(|| PatternError::UnknownProperty(name.into()))?
        };
        self.output.push_str(&class);
        self.rest = rest;
        Ok(())
    }

    /// `[^a-[b]]` becomes `[[^a]--[b]]`, since the crates would subtract before they negate.
    fn class(&mut self) -> Result<(), PatternError> {
        let mut subtractions = 0;
        loop {
            let start = self.output.len();
            self.members()?;
            if !self.skip("-[") {
                break;
            }
            self.output.insert(start, '[');
            self.output.push_str("--");
            subtractions += 1;
        }
        for _ in 0..=subtractions {
            match self.next() {
                Some(']') => {}
                Some(_) => return Err(PatternError::TextAfterSubtraction),
                None => return Err(PatternError::Unclosed('[')),
            }
        }
        self.output.extend(std::iter::repeat_n(']', subtractions));
        Ok(())
    }

    fn is_at_end_of_members(&self) -> bool {
        self.rest.starts_with(']') || self.rest.starts_with("-[")
    }

    /// Writes a class of all that comes before the closing bracket or a subtraction.
    fn members(&mut self) -> Result<(), PatternError> {
        let opening = if self.skip("^") { "[^" } else { "[" };
        self.output.push_str(opening);
        if self.is_at_end_of_members() {
            return Err(PatternError::EmptyClass);
        }
        if self.skip("-") {
            self.write_range('-', '-');
        }
        while !self.is_at_end_of_members() {
            self.member()?;
        }
        self.output.push(']');
        Ok(())
    }

    fn member(&mut self) -> Result<(), PatternError> {
        if self.skip_last_hyphen() {
            self.write_range('-', '-');
            return Ok(());
        }
        let Some(first) = self.class_character()? else {
            return Ok(());
        };
        let is_range = !self.is_at_end_of_members() && !self.is_at_last_hyphen() && self.skip("-");
        let last = if is_range {
            let last = self.class_character()?.filter(|last| *last >= first);
            last.ok_or(PatternError::BadRange)?
        } else {
            first
        };
        self.write_range(first, last);
        Ok(())
    }

    /// A hyphen stands for itself only as the first or last member.
    fn is_at_last_hyphen(&self) -> bool {
        self.rest.starts_with("-]") || self.rest.starts_with("--[")
    }

    fn skip_last_hyphen(&mut self) -> bool {
        self.is_at_last_hyphen() && self.skip("-")
    }

    /// As `escape`, for anything that can be a member.
    fn class_character(&mut self) -> Result<Option<char>, PatternError> {
        match self.next().ok_or(PatternError::Unclosed('['))? {
            '\\' => self.escape(),
            bare @ ('[' | '-') => Err(PatternError::Unescaped(bare)),
            character => Ok(Some(character)),
        }
    }

    fn write_character(&mut self, character: char) {
        if self.flags.ignores_case {
            self.output.push('[');
            self.write_range(character, character);
            self.output.push(']');
        } else {
            self.write_escaped(character, r"\|.?*+(){}[]^$");
        }
    }

    /// The other cases are written out, since the crates' own flag would also widen `\p{Lu}`.
    fn write_range(&mut self, first: char, last: char) {
        if !self.flags.ignores_case {
            return self.write_exact_range(first, last);
        }
        let mut class = ClassUnicode::new([ClassUnicodeRange::new(first, last)]);
        class.case_fold_simple();
        for range in class.ranges() {
            self.write_exact_range(range.start(), range.end());
        }
    }

    fn write_exact_range(&mut self, first: char, last: char) {
        // `&&`, `~~` and `--` are operators to the crates, and `[:alpha:]` is a name.
        const SPECIAL: &str = r"\[]^-&~:";
        self.write_escaped(first, SPECIAL);
        if last != first {
            self.output.push('-');
            self.write_escaped(last, SPECIAL);
        }
    }

    fn write_escaped(&mut self, character: char, special: &str) {
        match character {
            '\n' | '\r' | '\t' => self.output.extend(character.escape_default()),
            _ if special.contains(character) => self.output.extend(['\\', character]),
            _ => self.output.push(character),
        }
    }
}

/// Checks what stands between the braces of a quantifier.
fn check_counts(counts: &str) -> Result<(), PatternError> {
    let number = |digits: &str| {
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(PatternError::BadCount);
        }
        digits
            .parse::<u32>()
            .map_err(|_| PatternError::CountTooLarge)
    };
    let (least, most) = counts.split_once(',').unwrap_or((counts, ""));
    let least = number(least)?;
    if !most.is_empty() && number(most)? < least {
        return Err(PatternError::BadCount);
    }
    Ok(())
}
