//! What makes a text a URL.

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
}
