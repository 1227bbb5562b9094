//! Chrome asks the user before a page may call a host that is more local than its own. If that is
//! not allowed, the page sees only a failed request.

#[derive(PartialEq, PartialOrd)]
enum Network {
    Public,
    Private,
    Loopback,
}

/// Whether a page on `page_host` needs Chrome's Local Network Access permission to reach the proxy.
pub fn needs_permission(page_host: &str, proxy_host: &str) -> bool {
    network(proxy_host) > network(page_host)
}

pub fn is_loopback(host: &str) -> bool {
    network(host) == Network::Loopback
}

/// `host` is spelt as a URL has it. A page cannot resolve names, so only their endings count.
fn network(host: &str) -> Network {
    let octets: Option<Vec<u8>> = host.split('.').map(|part| part.parse().ok()).collect();
    let ending = host.rsplit('.').next().unwrap_or_default();
    match (octets.as_deref(), ending) {
        (Some([127, ..]), _) | (_, "localhost" | "[::1]") => Network::Loopback,
        (Some([10, ..] | [172, 16..=31, ..] | [192, 168, ..] | [169, 254, ..]), _)
        | (_, "local" | "internal" | "lan") => Network::Private,
        _ if matches!(host.get(..3), Some("[fc" | "[fd" | "[fe")) => Network::Private,
        _ => Network::Public,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_proxy_that_is_more_local_than_the_page_needs_the_permission() {
        for (page, proxy, is_needed) in [
            ("tools.example.com", "127.0.0.1", true),
            ("tools.example.com", "localhost", true),
            ("tools.example.com", "[::1]", true),
            ("tools.example.com", "192.168.1.5", true),
            ("tools.example.com", "172.20.0.1", true),
            ("tools.example.com", "[fd00::1]", true),
            ("tools.example.com", "proxy.internal", true),
            ("10.0.0.7", "127.0.0.1", true),
            ("tools.example.com", "172.32.0.1", false),
            ("tools.example.com", "127.example.com", false),
            ("10.0.0.7", "192.168.1.5", false),
            ("localhost", "127.0.0.1", false),
            ("127.0.0.1", "proxy.example.com", false),
        ] {
            assert_eq!(needs_permission(page, proxy), is_needed, "{page} to {proxy}");
        }
    }
}
