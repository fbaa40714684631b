//! What makes a text a URL or a URI.

use super::text::has_any;

/// The schemes whose URLs name a host.
const SCHEMES_WITH_HOST: [&str; 5] = ["http", "https", "ftp", "ws", "wss"];

/// The scheme as RFC 3986 defines it, and what follows its colon.
pub(crate) fn split_scheme(text: &str) -> Option<(&str, &str)> {
    let (scheme, rest) = text.split_once(':')?;
    let is_scheme = scheme.starts_with(|first: char| first.is_ascii_alphabetic())
        && scheme
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte));
    is_scheme.then_some((scheme, rest))
}

/// Whether the text is an absolute URL. Like a browser, it takes a path that lacks some escapes.
pub(crate) fn is_url(text: &str) -> bool {
    let text = text.trim();
    let Some((scheme, rest)) = split_scheme(text) else {
        return false;
    };
    let needs_host = SCHEMES_WITH_HOST
        .iter()
        .any(|known| known.eq_ignore_ascii_case(scheme));
    !text.contains(char::is_whitespace) && (!needs_host || starts_with_host(rest))
}

fn starts_with_host(rest: &str) -> bool {
    let authority = rest
        .trim_start_matches(['/', '\\'])
        .split(['/', '\\', '?', '#'])
        .next()
        .unwrap_or_default();
    let host_and_port = authority.rsplit('@').next().unwrap_or_default();
    let (host, port) = match host_and_port.rsplit_once(':') {
        Some((host, port)) if !port.ends_with(']') => (host, port),
        _ => (host_and_port, ""),
    };
    let is_host = match host
        .strip_prefix('[')
        .and_then(|rest| rest.strip_suffix(']'))
    {
        Some(address) => address.parse::<std::net::Ipv6Addr>().is_ok(),
        None => {
            !host.is_empty()
                && !host.contains(|next: char| next.is_control() || ":<>[]^|".contains(next))
        }
    };
    is_host && (port.is_empty() || !port.starts_with('+') && port.parse::<u16>().is_ok())
}

/// Whether the text is an `xs:anyURI`.
///
/// XML Schema escapes blanks and other foreign characters first, so only delimiters can be wrong.
/// Validators differ on some of those, and this refuses what both xmllint and Xerces refuse.
pub(crate) fn is_any_uri(text: &str) -> bool {
    if !has_any(text, |byte| {
        matches!(byte, b'%' | b'#' | b':' | b'[' | b']')
    }) {
        return true;
    }
    let text = text.trim_ascii();
    let (reference, fragment) = text.split_once('#').unwrap_or((text, ""));
    let before_query = reference.split('?').next().unwrap_or_default();
    let has_sound_parts = match split_scheme(before_query) {
        Some((_, rest)) => !rest.starts_with('/') || has_sound_brackets(rest),
        None => {
            let first_segment = before_query.split('/').next().unwrap_or_default();
            !first_segment.contains(':') && has_sound_brackets(before_query)
        }
    };
    has_sound_parts && !fragment.contains('#') && text.split('%').skip(1).all(starts_with_octet)
}

fn starts_with_octet(text: &str) -> bool {
    matches!(text.as_bytes(), [high, low, ..] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit())
}

/// In an authority and a path, brackets may only stand around the host.
fn has_sound_brackets(text: &str) -> bool {
    let Some((before, rest)) = text.split_once('[') else {
        return !text.contains(']');
    };
    let Some((_, after)) = rest.split_once(']') else {
        return false;
    };
    let starts_host = before
        .strip_prefix("//")
        .is_some_and(|user| user.is_empty() || user.ends_with('@') && !user.contains(['/', ']']));
    let port = after.split('/').next().unwrap_or_default();
    let ends_host = port.is_empty() || port.starts_with(':');
    starts_host && ends_host && !after.contains(['[', ']'])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_url_has_a_scheme_and_on_the_web_a_host() {
        for url in [
            "https://example.org",
            " HTTP://a:b@h:80/100%?q#f ",
            "http://[::1]:8/",
            "urn:a:b",
            "file:///a",
        ] {
            assert!(is_url(url), "{url}");
        }
        for other in [
            "",
            "a/b",
            "//h/a",
            "1:a",
            "http://",
            "http://h:99999",
            "http://[h]",
            "http://h/a b",
            "ftp://<",
        ] {
            assert!(!is_url(other), "{other}");
        }
    }

    #[test]
    fn any_uri_refuses_what_both_xmllint_and_xerces_refuse() {
        let valid =
            r"| a b |ä|%41|#|a#[1]|a?[1]|urn:a[1]|//u@[::1]:8/a|C:\a|a/b:c|a?b:c|http://h:x/|a:";
        for text in valid.split('|') {
            assert!(is_any_uri(text), "{text}");
        }
        let escapes = "100%.txt|%4|%zz|a?%|a#b#c";
        let schemes = ":a|1:a|a b:c|ä:b|%41:b|2020-02-30T00:00:00";
        let brackets = "a[1].txt|a]|file:///a[1]|//[::1]x/|//[::1|//h/[|//u[@h/|//[::1]/[a]";
        for text in [escapes, schemes, brackets].join("|").split('|') {
            assert!(!is_any_uri(text), "{text}");
        }
    }
}
