//! Holds what one cell says of its LOB against the LOB itself.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::facts::{LobFault, UNVERIFIED};
use super::locate::{Lobs, Located, Tried, first_unreadable};
use super::measure::{Wanted, read_through};
use super::site::Site;
use super::stored::Miss;
use super::tally::Trait;
use super::text_length::{CHARACTERS, TextLength};
use super::uri;
use crate::base::cause::Cause;
use crate::base::limits::Limit;
use crate::base::text::{LARGEST_TEXT_FILE, decode_text, with_each_line_end};
use crate::read::package::Algorithm;
use crate::read::siard::digest::Digest;
use crate::read::siard::model::Scalar;
use crate::read::siard::scan::{Cell, Place};
use crate::read::siard::values::check_xml;
use crate::read::xml::XmlError;

/// The kind of fault of a cell that has the attribute `messageDigest`.
const MESSAGE_DIGEST: &str = "message-digest";

/// A cell, or a part of one, with the attributes of a LOB.
pub(super) struct LobCell<'l, 't> {
    pub address: Address<'l>,
    file: Option<Cow<'t, str>>,
    length: Option<Cow<'t, str>>,
    digest_type: Option<Cow<'t, str>>,
    digest: Option<Cow<'t, str>>,
    has_content: bool,
    has_message_digest: bool,
}

/// Where a cell is, and what the metadata say of it.
pub(super) struct Address<'l> {
    pub table: usize,
    pub column: usize,
    /// Such as `u2/a1`, or empty for a whole cell.
    pub part: String,
    pub place: Place,
    pub site: &'l Site,
    pub scalar: Option<Scalar>,
    pub type_name: &'l str,
}

/// What comes of holding a cell against its LOB.
#[derive(Default)]
pub(super) struct Examined {
    pub faults: Vec<LobFault>,
    pub traits: SmallVec<[Trait; 2]>,
}

/// What a LOB really is.
struct Actual<'a> {
    bytes: u64,
    text: Option<TextLength>,
    digest: Option<&'a str>,
}

impl<'l, 't> LobCell<'l, 't> {
    /// Nothing for a cell that says nothing of a LOB.
    pub fn new(cell: Cell<'t>, address: impl FnOnce() -> Address<'l>) -> Option<Self> {
        let [file, length, digest_type, digest, prefixed] =
            ["file", "length", "digestType", "digest", "messageDigest"].map(|name| {
                cell.attribute(name)
                    .map(str::trim_ascii)
                    .filter(|value| !value.is_empty())
                    .map(Cow::Borrowed)
            });
        let has_message_digest = prefixed.is_some();
        let digest = digest.or(prefixed);
        let has_content = !cell.text().trim_ascii().is_empty();
        let is_lob = file.is_some() || length.is_some() || digest.is_some();
        is_lob.then(|| Self {
            address: address(),
            file,
            length,
            digest_type,
            digest,
            has_content,
            has_message_digest,
        })
    }

    pub fn into_owned(self) -> LobCell<'l, 'static> {
        let [file, length, digest_type, digest] =
            [self.file, self.length, self.digest_type, self.digest]
                .map(|text| Some(Cow::Owned(text?.into_owned())));
        LobCell {
            address: self.address,
            file,
            length,
            digest_type,
            digest,
            has_content: self.has_content,
            has_message_digest: self.has_message_digest,
        }
    }

    pub fn file(&self) -> Option<&str> {
        self.file.as_deref()
    }

    /// The name that the cell gives to the algorithm of its digest, which may be empty.
    pub fn digest_type(&self) -> Option<&str> {
        Some(Digest::name_in(
            self.digest_type.as_deref(),
            self.digest.as_deref()?,
        ))
    }

    fn digest(&self) -> Option<Digest<'_>> {
        Some(Digest::parse(
            self.digest_type.as_deref(),
            self.digest.as_deref()?,
        ))
    }

    /// For a cell without a file, whose content is `text`.
    pub fn examine_inline(&self, text: &str) -> Examined {
        let (bytes, length) = match self.address.scalar {
            Some(scalar) if scalar.is_text() => {
                (Cow::Borrowed(text.as_bytes()), Some(TextLength::of(text)))
            }
            Some(Scalar::Binary { .. }) if let Ok(bytes) = hex::decode(text.trim_ascii()) => {
                (Cow::Owned(bytes), None)
            }
            _ => return Examined::default(),
        };
        let declared = self.digest();
        let digest = declared
            .as_ref()
            .and_then(|digest| Some(digest.algorithm?.hash(&bytes)));
        let actual = Actual {
            bytes: bytes.len() as u64,
            text: length,
            digest: digest.as_deref(),
        };
        let faults = [
            self.length_fault(&actual),
            self.digest_fault(declared.as_ref(), &actual),
            self.has_message_digest
                .then(|| LobFault::habit(MESSAGE_DIGEST)),
        ];
        Examined {
            faults: faults.into_iter().flatten().collect(),
            traits: self.other_unit(&actual).into_iter().collect(),
        }
    }

    /// `also` are the algorithms that will be wanted of the file later.
    pub fn examine_file(
        &self,
        lob: &Result<Located<'_>, Tried>,
        lobs: &Lobs<'_>,
        also: &[Algorithm],
    ) -> Examined {
        let mut examined = match lob {
            Err(tried) => absence(tried, lobs).into(),
            Ok(Located {
                missing_part: Some(part),
                ..
            }) => LobFault::new("missing-part")
                .with("location", lobs.space.location(part))
                .into(),
            Ok(lob) => self.examine_content(lob, lobs, also),
        };
        examined.faults.extend(self.form_faults());
        examined
    }

    /// What the attributes show by themselves.
    fn form_faults(&self) -> Vec<LobFault> {
        let file = self.file().unwrap_or_default();
        let oddities = [
            ("backslash", file.contains('\\')),
            ("unencoded", uri::needs_encoding(file)),
            ("absolute", uri::names_absolute_path(file)),
            ("other-scheme", uri::has_other_scheme(file)),
            ("no-length", self.length.is_none()),
            ("no-digest", self.digest.is_none()),
            ("also-inline", self.has_content),
            (MESSAGE_DIGEST, self.has_message_digest),
        ];
        oddities
            .into_iter()
            .filter(|(_, holds)| *holds)
            .map(|(kind, _)| LobFault::habit(kind))
            .collect()
    }

    fn examine_content(&self, lob: &Located<'_>, lobs: &Lobs<'_>, also: &[Algorithm]) -> Examined {
        let declared = self.digest();
        let own = declared
            .as_ref()
            .filter(|digest| digest.value.is_some())
            .and_then(|digest| digest.algorithm);
        let algorithms: SmallVec<[Algorithm; 4]> =
            own.into_iter().chain(also.iter().copied()).collect();
        let is_text = self.address.scalar.is_some_and(Scalar::is_text);
        // A DATALINK, or a value of an unknown type, may be text if its length is not that of its
        // bytes.
        let may_be_text = !matches!(
            self.address.scalar,
            Some(Scalar::Binary { .. } | Scalar::Bit { .. })
        );
        let has_other_length = || {
            self.declared_length()
                .is_some_and(|length| length != lob.size())
        };
        let text = is_text || may_be_text && has_other_length();
        let located = |fault: LobFault| fault.with("location", lobs.space.location(&lob.path));
        let wanted = Wanted {
            algorithms: &algorithms,
            text,
        };
        let measure = match lobs.measure(lob, wanted) {
            Ok(measure) => measure,
            Err(cause) => return located(LobFault::new("unreadable").with("error", cause)).into(),
        };
        let length = measure
            .text
            .filter(|length| is_text || text && !length.is_malformed);
        let actual = Actual {
            bytes: lob.size(),
            text: length,
            digest: own.and_then(|own| measure.digest(own)),
        };
        let mut mismatches = [
            self.length_fault(&actual),
            self.digest_fault(declared.as_ref(), &actual),
        ];
        let is_mismatch = |fault: &LobFault| matches!(fault.kind, "length" | "digest");
        if mismatches.iter().flatten().any(is_mismatch)
            && self.fits_other_line_ends(lob, own, is_text)
        {
            mismatches = mismatches.map(|fault| Some(fault?.with("line-ends", true)));
        }
        let is_decodable = length.is_none_or(|length| !length.is_malformed);
        let is_xml = self.address.scalar == Some(Scalar::Xml) && is_decodable;
        let ignores_folders = self
            .address
            .site
            .ignores_folders(self.file().unwrap_or_default(), &lob.path);
        let faults = mismatches.into_iter().chain([
            self.size_fault(&actual),
            (!is_decodable).then(|| LobFault::new("encoding")),
            is_xml.then(|| xml_fault(lob, lobs)).flatten(),
            ignores_folders.then(|| LobFault::habit("ignores-folders")),
        ]);
        let format = measure.format.unwrap_or_default();
        let format = (lob.size() > 0)
            .then(|| Trait::format(format.in_value_of(self.address.scalar), self.address.scalar));
        Examined {
            faults: faults.flatten().map(located).collect(),
            traits: self.other_unit(&actual).into_iter().chain(format).collect(),
        }
    }

    /// Whether the cell would be right if the file had not been converted as text.
    fn fits_other_line_ends(
        &self,
        lob: &Located<'_>,
        algorithm: Option<Algorithm>,
        is_text: bool,
    ) -> bool {
        let fits = |bytes: &Vec<u8>| {
            let digest = algorithm.map(|algorithm| algorithm.hash(bytes));
            let actual = Actual {
                bytes: bytes.len() as u64,
                text: is_text.then(|| TextLength::of(&String::from_utf8_lossy(bytes))),
                digest: digest.as_deref(),
            };
            self.length_fault(&actual).is_none()
                && self.digest_fault(self.digest().as_ref(), &actual).is_none()
        };
        lob.size() <= LARGEST_TEXT_FILE
            && whole(lob)
                .ok()
                .and_then(|bytes| with_each_line_end(&bytes))
                .is_some_and(|variants| variants.iter().any(fits))
    }

    fn declared_length(&self) -> Option<u64> {
        self.length.as_deref()?.parse().ok()
    }

    fn length_fault(&self, actual: &Actual<'_>) -> Option<LobFault> {
        let written = self.length.as_deref()?;
        let is_right = |length| match actual.text {
            Some(text) => text.unit_of(length, actual.bytes).is_some(),
            None => length == actual.bytes,
        };
        let is_wrong = !self.declared_length().is_some_and(is_right);
        is_wrong.then(|| actual.described(LobFault::new("length").with_value("declared", written)))
    }

    fn other_unit(&self, actual: &Actual<'_>) -> Option<Trait> {
        let unit = actual
            .text?
            .unit_of(self.declared_length()?, actual.bytes)?;
        (unit != CHARACTERS).then_some(Trait::LengthUnit(unit))
    }

    fn digest_fault(&self, declared: Option<&Digest<'_>>, actual: &Actual<'_>) -> Option<LobFault> {
        let declared = declared?;
        let written = self.digest.as_deref()?;
        let fault = match (declared.algorithm, &declared.value, actual.digest) {
            (None, ..) => LobFault::habit(UNVERIFIED),
            (_, None, _) => LobFault::new("digest-form"),
            (_, Some(value), Some(actual)) if value != actual => {
                LobFault::new("digest").with("actual", actual)
            }
            _ => return None,
        };
        Some(
            fault
                .with_value("algorithm", declared.name)
                .with_value("declared", written),
        )
    }

    /// The pass over the values sees only those that are inline.
    fn size_fault(&self, actual: &Actual<'_>) -> Option<LobFault> {
        let (limit, length) = match self.address.scalar? {
            Scalar::Character { length, .. } => (length?, actual.text?.characters),
            Scalar::Binary { length, .. } => (length?, actual.bytes),
            _ => return None,
        };
        (length > limit).then(|| {
            actual.described(LobFault::new("too-long").with("type", self.address.type_name))
        })
    }
}

impl From<LobFault> for Examined {
    fn from(fault: LobFault) -> Self {
        Self {
            faults: vec![fault],
            traits: SmallVec::new(),
        }
    }
}

impl Actual<'_> {
    fn described(&self, fault: LobFault) -> LobFault {
        let fault = fault.with("bytes", self.bytes);
        match self.text {
            Some(text) => fault.with("characters", text.characters),
            None => fault,
        }
    }
}

fn whole(lob: &Located<'_>) -> Result<Vec<u8>, Cause> {
    let mut bytes = Vec::new();
    read_through(&lob.files, |piece| bytes.extend_from_slice(piece))?;
    Ok(bytes)
}

fn xml_fault(lob: &Located<'_>, lobs: &Lobs<'_>) -> Option<LobFault> {
    let limits = lobs.siard.limits();
    let check = || {
        if lob.size() > limits.cell_size {
            let what = format!("it has more than the limit of {} bytes", limits.cell_size);
            return Err(Cause::limit(Limit::CellSize, what));
        }
        let text = decode_text(whole(lob)?).map_err(|error| XmlError::from(error).cause)?;
        check_xml(&text, limits)
    };
    let cause = check().err()?;
    lobs.siard.package().failures().note(&cause);
    let kind = match cause {
        Cause::Defect(_) => "ill-formed-xml",
        _ => "unread-xml",
    };
    Some(LobFault::new(kind).with("error", cause))
}

fn absence(tried: &Tried, lobs: &Lobs<'_>) -> LobFault {
    match first_unreadable(tried) {
        Some((path, cause)) => LobFault::new("unreadable")
            .with("location", lobs.space.location(path))
            .with("error", cause),
        None => {
            let tried = tried
                .iter()
                .map(|(path, miss)| (lobs.space.location(path), *miss == Miss::Outside));
            LobFault {
                tried: tried.collect(),
                ..LobFault::new("missing")
            }
        }
    }
}
