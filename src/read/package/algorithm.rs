//! The checksum algorithms that arkrule can verify.

use sha2::Digest;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Algorithm {
    Md5,
    Sha1,
    Sha256,
    Sha384,
    Sha512,
    Crc32,
    Adler32,
}

impl Algorithm {
    pub const ALL: [Self; 7] = [
        Self::Md5,
        Self::Sha1,
        Self::Sha256,
        Self::Sha384,
        Self::Sha512,
        Self::Crc32,
        Self::Adler32,
    ];

    /// In any case, with or without the hyphen.
    pub fn from_name(name: &str) -> Option<Self> {
        let letters = || {
            name.bytes()
                .filter(|byte| *byte != b'-')
                .map(|byte| byte.to_ascii_uppercase())
        };
        let names = [
            "MD5", "SHA1", "SHA256", "SHA384", "SHA512", "CRC32", "ADLER32",
        ];
        let as_in_mets = [
            "MD5", "SHA-1", "SHA-256", "SHA-384", "SHA-512", "CRC32", "Adler-32",
        ];
        let exact = as_in_mets.iter().position(|known| *known == name);
        exact
            .or_else(|| names.iter().position(|known| letters().eq(known.bytes())))
            .map(|index| Self::ALL[index])
    }

    /// The number of bytes in a digest.
    pub fn size(self) -> usize {
        [16, 20, 32, 48, 64, 4, 4][self as usize]
    }

    /// The digest in lower-case hex.
    pub fn hash(self, bytes: &[u8]) -> String {
        let mut hasher = self.hasher();
        hasher.update(bytes);
        to_hex(&hasher.finish())
    }

    pub fn hasher(self) -> Hasher {
        Hasher(match self {
            Self::Md5 => State::Md5(Digest::new()),
            Self::Sha1 => State::Sha1(Digest::new()),
            Self::Sha256 => State::Sha256(Digest::new()),
            Self::Sha384 => State::Sha384(Digest::new()),
            Self::Sha512 => State::Sha512(Digest::new()),
            Self::Crc32 => State::Crc32(crc32fast::Hasher::new()),
            Self::Adler32 => State::Adler32(adler2::Adler32::new()),
        })
    }
}

/// In lower case. `hex::encode` goes character by character, which shows with millions of digests.
pub(crate) fn to_hex(digest: &[u8]) -> String {
    const DIGITS: &[u8; 16] = b"0123456789abcdef";
    let mut text = vec![0; 2 * digest.len()];
    for (pair, byte) in text.as_chunks_mut().0.iter_mut().zip(digest) {
        *pair = [
            DIGITS[usize::from(byte >> 4)],
            DIGITS[usize::from(byte & 15)],
        ];
    }
    String::from_utf8(text).unwrap_or_default()
}

/// A digest of bytes that come in pieces.
pub(crate) struct Hasher(State);

enum State {
    Md5(md5::Md5),
    Sha1(sha1::Sha1),
    Sha256(sha2::Sha256),
    Sha384(sha2::Sha384),
    Sha512(sha2::Sha512),
    Crc32(crc32fast::Hasher),
    Adler32(adler2::Adler32),
}

impl Hasher {
    pub fn update(&mut self, bytes: &[u8]) {
        match &mut self.0 {
            State::Md5(state) => state.update(bytes),
            State::Sha1(state) => state.update(bytes),
            State::Sha256(state) => state.update(bytes),
            State::Sha384(state) => state.update(bytes),
            State::Sha512(state) => state.update(bytes),
            State::Crc32(state) => state.update(bytes),
            State::Adler32(state) => state.write_slice(bytes),
        }
    }

    /// The digest's bytes.
    pub fn finish(self) -> Vec<u8> {
        match self.0 {
            State::Md5(state) => state.finalize().to_vec(),
            State::Sha1(state) => state.finalize().to_vec(),
            State::Sha256(state) => state.finalize().to_vec(),
            State::Sha384(state) => state.finalize().to_vec(),
            State::Sha512(state) => state.finalize().to_vec(),
            State::Crc32(state) => state.finalize().to_be_bytes().to_vec(),
            State::Adler32(state) => state.checksum().to_be_bytes().to_vec(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digests_are_the_published_ones() {
        let of_abc = [
            ("MD5", "900150983cd24fb0d6963f7d28e17f72"),
            ("SHA-1", "a9993e364706816aba3e25717850c26c9cd0d89d"),
            (
                "sha256",
                "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad",
            ),
            (
                "SHA-384",
                "cb00753f45a35e8bb5a03d699ac65007272c32ab0eded1631a8b605a43ff5bed8086072ba1e7cc2358baeca134c825a7",
            ),
            (
                "SHA-512",
                "ddaf35a193617abacc417349ae20413112e6fa4e89a97ea20a9eeee64b55d39a\
                 2192992a274fc1a836ba3c23a3feebbd454d4423643ce80e2a9ac94fa54ca49f",
            ),
            ("CRC32", "352441c2"),
            ("Adler-32", "024d0127"),
        ];
        for (name, expected) in of_abc {
            assert_eq!(
                Algorithm::from_name(name).unwrap().hash(b"abc"),
                expected,
                "{name}"
            );
            assert_eq!(
                Algorithm::from_name(name).unwrap().size() * 2,
                expected.len(),
                "{name}"
            );
        }
    }

    #[test]
    fn other_algorithms_are_unknown() {
        for name in ["WHIRLPOOL", "SHA-224", "SHA", ""] {
            assert_eq!(Algorithm::from_name(name), None, "{name}");
        }
    }
}
