//! YAML as a tree whose scalars are text, exactly as written, and whose nodes know where they are.

mod fault;

use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

pub(crate) use self::fault::YamlFault;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value {
    Null,
    Text(String),
    List(Vec<Yaml>),
    Map(Vec<(Key, Yaml)>),
}

#[derive(Clone, Debug)]
pub(crate) struct Yaml {
    pub value: Value,
    /// Where the node or its first key starts; failing that, the nearest known place before it.
    pub offset: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Key {
    pub name: String,
    pub offset: usize,
}

/// Equal in meaning, wherever they stand.
impl PartialEq for Yaml {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl PartialEq for Key {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

/// serde_yaml makes `2.10` a number unless it is asked for a string, and one must know that a node
/// is a scalar to ask. So a first reading learns the shape, and a second takes the scalars.
pub(crate) fn parse(text: &str) -> Result<Yaml, YamlFault> {
    let read = |shape| {
        YamlReader {
            text,
            shape,
            near: 0,
        }
        .deserialize(serde_yaml::Deserializer::from_str(text))
    };
    let shape = read(None).map_err(|error| syntax_fault(&error, text))?;
    read(Some(&shape)).map_err(|error| syntax_fault(&error, text))
}

fn syntax_fault(error: &serde_yaml::Error, text: &str) -> YamlFault {
    let (offset, line) = error
        .location()
        .map_or((0, 0), |location| (location.index(), location.line()));
    let help = match text.lines().nth(line.saturating_sub(1)) {
        Some(line) if line.contains(['“', '”', '„', '‘', '’']) => {
            "this line has typographic quotes; type plain ones"
        }
        _ => {
            "indent with spaces, and put a value in quotes if it starts with `@` or `*`, \
             or holds `[`, `,` or `: `"
        }
    };
    YamlFault::at(offset, format!("this is not valid YAML: {error}")).with_help(help)
}

impl Yaml {
    pub fn fault(&self, message: impl Into<String>) -> YamlFault {
        YamlFault::at(self.offset, message)
    }

    fn mismatch(&self, expected: &str) -> YamlFault {
        let found = match &self.value {
            Value::Null => "nothing".to_owned(),
            Value::Text(text) => format!("`{text}`"),
            Value::List(_) => "a list".to_owned(),
            Value::Map(_) => "a mapping".to_owned(),
        };
        self.fault(format!("found {found}, expected {expected}"))
    }

    pub fn text(&self) -> Result<&str, YamlFault> {
        match &self.value {
            Value::Text(text) => Ok(text),
            _ => Err(self.mismatch("text")),
        }
    }

    /// Text where writing nothing means the empty string.
    pub fn text_or_empty(&self) -> Result<&str, YamlFault> {
        if self.value == Value::Null {
            Ok("")
        } else {
            self.text()
        }
    }

    pub fn number(&self) -> Result<u64, YamlFault> {
        self.text()
            .ok()
            .and_then(|text| text.trim().parse().ok())
            .ok_or_else(|| self.mismatch("a whole number"))
    }

    pub fn boolean(&self) -> Result<bool, YamlFault> {
        let words = [
            ("true", true),
            ("false", false),
            ("yes", true),
            ("no", false),
            ("on", true),
            ("off", false),
        ];
        self.choice(&words)
            .map_err(|_| self.mismatch("`true` or `false`"))
    }

    /// The value that this word names, in any case.
    pub fn choice<T: Copy>(&self, choices: &[(impl AsRef<str>, T)]) -> Result<T, YamlFault> {
        let word = self.text().unwrap_or_default().trim();
        let chosen = choices
            .iter()
            .find(|(name, _)| name.as_ref().eq_ignore_ascii_case(word));
        let names = choices.iter().map(|(name, _)| name.as_ref());
        chosen
            .map(|(_, value)| *value)
            .ok_or_else(|| self.mismatch(&alternatives(names)))
    }

    /// A single item stands for a list of one, and lists in a list are joined, so that aliases can
    /// be combined.
    pub fn items(&self) -> Vec<&Self> {
        match &self.value {
            Value::Null => Vec::new(),
            Value::List(items) => items.iter().flat_map(Self::items).collect(),
            _ => vec![self],
        }
    }

    /// The entries of a mapping with any keys, those of `<<` included.
    pub fn entries(&self) -> Result<Vec<&(Key, Self)>, YamlFault> {
        let written = match &self.value {
            Value::Null => return Ok(Vec::new()),
            Value::Map(entries) => entries,
            _ => return Err(self.mismatch("a mapping such as `{key: value}`")),
        };
        let mut names = foldhash::HashSet::default();
        if let Some((key, _)) = written.iter().find(|(key, _)| !names.insert(&key.name)) {
            return Err(YamlFault::at(
                key.offset,
                format!("the key `{}` is given twice", key.name),
            ));
        }
        let (merges, mut entries): (Vec<_>, Vec<_>) =
            written.iter().partition(|(key, _)| key.name == "<<");
        for merged in merges.iter().flat_map(|(_, value)| value.items()) {
            entries.extend(
                merged
                    .entries()?
                    .into_iter()
                    .filter(|(key, _)| names.insert(&key.name)),
            );
        }
        Ok(entries)
    }

    /// The entries of a mapping that may have only the `known` keys.
    pub fn fields(&self, owner: &str, known: &[&str]) -> Result<Fields<'_>, YamlFault> {
        let entries = self.entries()?;
        let Some((key, _)) = entries
            .iter()
            .find(|(key, _)| !known.contains(&key.name.as_str()))
        else {
            return Ok(Fields(entries));
        };
        let fault = YamlFault::at(key.offset, format!("{owner} has no key `{}`", key.name));
        let fault = fault.with_help(format!("expected {}", alternatives(known.iter().copied())));
        Err(fault.suggesting(&key.name, known.iter().copied()))
    }
}

pub(crate) struct Fields<'a>(Vec<&'a (Key, Yaml)>);

impl<'a> Fields<'a> {
    pub fn entry(&self, name: &str) -> Option<&'a (Key, Yaml)> {
        self.0.iter().copied().find(|(key, _)| key.name == name)
    }

    pub fn get(&self, name: &str) -> Option<&'a Yaml> {
        self.entry(name).map(|(_, value)| value)
    }

    pub fn string(&self, name: &str) -> Result<Option<String>, YamlFault> {
        self.get(name)
            .map(|value| value.text().map(str::to_owned))
            .transpose()
    }
}

/// `` `a`, `b` or `c` ``
pub(crate) fn alternatives<'a>(words: impl Iterator<Item = &'a str>) -> String {
    let words: Vec<String> = words.map(|word| format!("`{word}`")).collect();
    match words.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} or {last}", others.join(", ")),
        _ => words.concat(),
    }
}

#[derive(Clone, Copy)]
struct YamlReader<'a> {
    text: &'a str,
    /// What the first reading found here.
    shape: Option<&'a Yaml>,
    near: usize,
}

impl YamlReader<'_> {
    fn node<E>(self, value: Value) -> Result<Yaml, E> {
        Ok(Yaml {
            value,
            offset: self.near,
        })
    }

    fn scalar<E>(self, value: impl ToString) -> Result<Yaml, E> {
        self.node(Value::Text(value.to_string()))
    }

    fn child(self, index: usize, near: usize) -> Self {
        let shape = self.shape.and_then(|shape| match &shape.value {
            Value::List(items) => items.get(index),
            Value::Map(entries) => entries.get(index).map(|(_, value)| value),
            _ => None,
        });
        Self {
            shape,
            near,
            ..self
        }
    }
}

impl<'de> DeserializeSeed<'de> for YamlReader<'_> {
    type Value = Yaml;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Yaml, D::Error> {
        match self.shape {
            Some(Yaml {
                value: Value::Text(_),
                ..
            }) => deserializer.deserialize_str(self),
            _ => deserializer.deserialize_any(self),
        }
    }
}

impl<'de> Visitor<'de> for YamlReader<'_> {
    type Value = Yaml;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a value without a `!` tag")
    }

    /// A scalar without escapes is lent as a part of the text, which tells where it is.
    fn visit_borrowed_str<E: de::Error>(self, value: &'de str) -> Result<Yaml, E> {
        let offset = value.as_ptr().addr().checked_sub(self.text.as_ptr().addr());
        Self {
            near: offset
                .filter(|offset| *offset <= self.text.len())
                .unwrap_or(self.near),
            ..self
        }
        .scalar(value)
    }

    fn visit_str<E: de::Error>(self, value: &str) -> Result<Yaml, E> {
        self.scalar(value)
    }

    fn visit_bool<E: de::Error>(self, value: bool) -> Result<Yaml, E> {
        self.scalar(value)
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<Yaml, E> {
        self.scalar(value)
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<Yaml, E> {
        self.scalar(value)
    }

    fn visit_i128<E: de::Error>(self, value: i128) -> Result<Yaml, E> {
        self.scalar(value)
    }

    fn visit_u128<E: de::Error>(self, value: u128) -> Result<Yaml, E> {
        self.scalar(value)
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<Yaml, E> {
        self.scalar(value)
    }

    fn visit_unit<E: de::Error>(self) -> Result<Yaml, E> {
        self.node(Value::Null)
    }

    fn visit_none<E: de::Error>(self) -> Result<Yaml, E> {
        self.node(Value::Null)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Yaml, A::Error> {
        let mut items = Vec::new();
        let mut near = self.near;
        while let Some(item) = access.next_element_seed(self.child(items.len(), near))? {
            near = item.offset;
            items.push(item);
        }
        self.node(Value::List(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Yaml, A::Error> {
        let scalar = Yaml {
            value: Value::Text(String::new()),
            offset: 0,
        };
        let mut entries = Vec::new();
        let mut near = self.near;
        while let Some(key) = access.next_key_seed(YamlReader {
            shape: Some(&scalar),
            near,
            ..self
        })? {
            near = key.offset;
            let value = access.next_value_seed(self.child(entries.len(), near))?;
            entries.push((
                Key {
                    name: key.text().unwrap_or_default().to_owned(),
                    offset: near,
                },
                value,
            ));
        }
        let offset = entries.first().map_or(self.near, |(key, _)| key.offset);
        Ok(Yaml {
            value: Value::Map(entries),
            offset,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scalars_stay_as_written() {
        let long = "1".repeat(32);
        let yaml = parse(&format!("[2.10, 007, 0x1F, True, 1e3, {long}, \"a\\tb\"]")).unwrap();
        let texts: Vec<&str> = yaml
            .items()
            .iter()
            .map(|item| item.text().unwrap())
            .collect();
        assert_eq!(texts, ["2.10", "007", "0x1F", "True", "1e3", &long, "a\tb"]);
    }

    #[test]
    fn nodes_know_their_place() {
        let text = "ä: 1\r\nlist:\r\n  - {first: 1}\r\n  - second\r\n";
        let yaml = parse(text).unwrap();
        let items = yaml
            .fields("it", &["ä", "list"])
            .unwrap()
            .get("list")
            .unwrap()
            .items();
        assert_eq!(
            [items[0].offset, items[1].offset],
            ["first", "second"].map(|word| text.find(word).unwrap())
        );
    }

    #[test]
    fn a_merge_gives_way_to_written_keys() {
        let yaml = parse("[&base {a: 1, b: 2}, {<<: *base, b: 3}]").unwrap();
        let fields = yaml.items()[1].fields("it", &["a", "b"]).unwrap();
        assert_eq!(
            ["a", "b"].map(|name| fields.get(name).unwrap().number().unwrap()),
            [1, 3]
        );
    }

    #[test]
    fn a_repeated_key_is_refused() {
        let fault = parse("a: 1\na: 2").unwrap().entries().unwrap_err();
        assert_eq!(
            (fault.offset, fault.message.as_str()),
            (5, "the key `a` is given twice")
        );
    }
}
