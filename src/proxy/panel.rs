//! Serves the panel's files, from a folder or from inside the binary.

use std::path::PathBuf;

use bytes::Bytes;
use hyper::header::{self, HeaderMap, HeaderValue};

use super::message::Response;
use super::routes;

#[cfg(feature = "bundled")]
static BUNDLED: include_dir::Dir = include_dir::include_dir!("$OUT_DIR/panel");

/// The policy in `index.html`, and a ban on framing, which a page cannot declare for itself.
const POLICY: &str = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; \
    connect-src 'self' https: http:; img-src 'self' https://*.atl-paas.net https://*.atlassian.com \
    https://bitbucket.org https://*.bitbucket.org https://gravatar.com https://*.gravatar.com; \
    base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
const SECURITY_HEADERS: [(&str, &str); 6] = [
    ("content-security-policy", POLICY),
    ("x-frame-options", "DENY"),
    ("referrer-policy", "no-referrer"),
    ("cross-origin-opener-policy", "same-origin"),
    ("cross-origin-resource-policy", "same-origin"),
    ("vary", "accept-encoding, origin"),
];
/// Files of other types are not served.
const CONTENT_TYPES: [(&str, &str); 6] = [
    (".html", "text/html; charset=utf-8"),
    (".js", "text/javascript; charset=utf-8"),
    (".wasm", "application/wasm"),
    (".css", "text/css; charset=utf-8"),
    (".json", "application/json"),
    (".svg", "image/svg+xml"),
];
const ENCODINGS: [(&str, &str); 2] = [("br", ".br"), ("gzip", ".gz")];

pub struct Panel {
    folder: Option<PathBuf>,
    config: Option<Bytes>,
}

impl Panel {
    pub fn new(folder: Option<PathBuf>, config: Option<PathBuf>) -> Result<Self, String> {
        if let Some(folder) = folder.as_ref().filter(|folder| !folder.join("index.html").is_file())
        {
            return Err(format!("--panel: {} has no index.html", folder.display()));
        }
        let read_config = |path: PathBuf| {
            let fault =
                |why: &dyn std::fmt::Display| format!("--panel-config: {}: {why}", path.display());
            let bytes = std::fs::read(&path).map_err(|error| fault(&error))?;
            serde_json::from_slice::<serde_json::Map<_, _>>(&bytes)
                .map_err(|error| fault(&error))?;
            Ok::<_, String>(Bytes::from(bytes))
        };
        Ok(Self { folder, config: config.map(read_config).transpose()? })
    }

    pub async fn serve(&self, path: &str, request: &HeaderMap) -> Option<Response> {
        let name = if path == "/" { "index.html" } else { path.strip_prefix('/')? };
        if !name.split('/').all(|part| routes::slug(part).is_some() && !part.starts_with('.')) {
            return None;
        }
        let (_, content_type) =
            CONTENT_TYPES.into_iter().find(|(ending, _)| name.ends_with(ending))?;
        let (body, encoding) = match &self.config {
            Some(config) if name == "config.json" => (config.clone(), None),
            _ => self.smallest(name, request).await?,
        };
        let caching =
            if is_hashed(name) { "public, max-age=31536000, immutable" } else { "no-cache" };
        let own = [("content-type", content_type), ("cache-control", caching)];
        let mut response = Response::new(body.into());
        for (name, value) in SECURITY_HEADERS
            .into_iter()
            .chain(own)
            .chain(encoding.map(|encoding| ("content-encoding", encoding)))
        {
            response.headers_mut().insert(name, HeaderValue::from_static(value));
        }
        Some(response)
    }

    async fn smallest(
        &self,
        name: &str,
        request: &HeaderMap,
    ) -> Option<(Bytes, Option<&'static str>)> {
        for (encoding, ending) in ENCODINGS.into_iter().filter(|(name, _)| accepts(request, name)) {
            if let Some(body) = self.read(format!("{name}{ending}")).await {
                return Some((body, Some(encoding)));
            }
        }
        Some((self.read(name.to_owned()).await?, None))
    }

    async fn read(&self, name: String) -> Option<Bytes> {
        let Some(folder) = &self.folder else { return bundled(&name) };
        let path = folder.join(name);
        tokio::task::spawn_blocking(|| std::fs::read(path)).await.ok()?.ok().map(Bytes::from)
    }
}

#[cfg(feature = "bundled")]
fn bundled(name: &str) -> Option<Bytes> {
    BUNDLED.get_file(name).map(|file| Bytes::from_static(file.contents()))
}

#[cfg(not(feature = "bundled"))]
fn bundled(_: &str) -> Option<Bytes> {
    None
}

fn accepts(request: &HeaderMap, encoding: &str) -> bool {
    let accepted =
        request.get(header::ACCEPT_ENCODING).and_then(|value| value.to_str().ok()).unwrap_or("");
    accepted.split(',').any(|item| {
        let (name, weight) = item.split_once(';').unwrap_or((item, ""));
        name.trim() == encoding
            && weight.trim().strip_prefix("q=").is_none_or(|weight| weight.parse() != Ok(0.0))
    })
}

/// Trunk names a file `name-<hash>.ext` or `name-<hash>_bg.wasm`.
fn is_hashed(name: &str) -> bool {
    let hash = name.rsplit_once('-').and_then(|(_, rest)| rest.split(['.', '_']).next());
    hash.is_some_and(|hash| hash.len() >= 10 && hash.bytes().all(|byte| byte.is_ascii_hexdigit()))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_page_and_the_header_state_one_policy() {
        let policy = super::POLICY.strip_suffix("; frame-ancestors 'none'").unwrap();
        assert!(include_str!("../../index.html").contains(&format!("content=\"{policy}\"")));
    }
}
