//! The numbers and extra fields that all records of a ZIP archive are made of (APPNOTE 4.4, 4.5).

/// What a field of 32 bits holds when its value is in a ZIP64 field.
pub(super) const IN_ZIP64: u64 = u32::MAX as u64;

pub(super) const ZIP64_FIELD: u16 = 0x0001;
pub(super) const UNICODE_PATH_FIELD: u16 = 0x7075;
pub(super) const AES_FIELD: u16 = 0x9901;

const ENCRYPTED_FLAG: u16 = 1;
const DESCRIPTOR_FLAG: u16 = 1 << 3;

/// Bytes past the end read as zero.
fn bytes_at<const N: usize>(record: &[u8], offset: usize) -> [u8; N] {
    let bytes = record.get(offset..).and_then(<[u8]>::first_chunk);
    bytes.copied().unwrap_or([0; N])
}

pub(super) fn u16_at(record: &[u8], offset: usize) -> u16 {
    u16::from_le_bytes(bytes_at(record, offset))
}

pub(super) fn u32_at(record: &[u8], offset: usize) -> u32 {
    u32::from_le_bytes(bytes_at(record, offset))
}

pub(super) fn u64_at(record: &[u8], offset: usize) -> u64 {
    u64::from_le_bytes(bytes_at(record, offset))
}

pub(super) fn extra_field(mut fields: &[u8], wanted: u16) -> Option<&[u8]> {
    loop {
        let length = usize::from(u16_at(fields, 2));
        let (data, rest) = fields.get(4..)?.split_at_checked(length)?;
        if u16_at(fields, 0) == wanted {
            return Some(data);
        }
        fields = rest;
    }
}

/// Gives each value that stands for a ZIP64 field that field's value. They come in a fixed order.
pub(super) fn widen<const N: usize>(values: [&mut u64; N], extra_fields: &[u8]) {
    if values.iter().all(|value| **value != IN_ZIP64) {
        return;
    }
    let field = extra_field(extra_fields, ZIP64_FIELD).unwrap_or_default();
    let wide_values = field.as_chunks::<8>().0;
    // Some writers fill in all values, needed or not.
    let has_all = wide_values.len() >= N;
    let listed = values
        .into_iter()
        .filter(|value| has_all || **value == IN_ZIP64);
    for (value, wide) in listed.zip(wide_values) {
        if *value == IN_ZIP64 {
            *value = u64::from_le_bytes(*wide);
        }
    }
}

/// What a local header and the directory both say of an entry, in the same layout.
#[derive(Clone, Copy, Debug)]
pub(super) struct CommonFields {
    flags: u16,
    pub method: u16,
    pub crc32: u32,
    pub compressed_size: u64,
    pub size: u64,
    pub name_length: usize,
    pub extra_length: usize,
}

impl CommonFields {
    /// `record` starts at the flags.
    pub fn read(record: &[u8]) -> Self {
        Self {
            flags: u16_at(record, 0),
            method: u16_at(record, 2),
            crc32: u32_at(record, 8),
            compressed_size: u32_at(record, 12).into(),
            size: u32_at(record, 16).into(),
            name_length: u16_at(record, 20).into(),
            extra_length: u16_at(record, 22).into(),
        }
    }

    pub fn is_encrypted(&self) -> bool {
        self.flags & ENCRYPTED_FLAG != 0
    }

    pub fn announces_descriptor(&self) -> bool {
        self.flags & DESCRIPTOR_FLAG != 0
    }
}
