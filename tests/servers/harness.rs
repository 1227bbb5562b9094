//! Starts the two servers, and speaks HTTP by hand so that no client tidies up a bad request.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::Value;

pub const AUTH: &str = "Authorization: Bearer sandbox-token";
pub const FORM: &str = "Content-Type: application/x-www-form-urlencoded";
pub const JSON: &str = "Content-Type: application/json";
pub const INVITE: &str = "POST /1.0/invitations/roger/ramjet";
pub const JOHN: &str = "permission=write&email=john@example.com";
pub const PANEL_ORIGIN: &str = "https://panel.example";
/// Only keeps a broken test from hanging.
const PATIENCE: Duration = Duration::from_secs(30);

pub struct Server {
    child: Child,
    pub address: String,
}

#[derive(Debug)]
pub struct Reply {
    pub status: u16,
    pub headers: HashMap<String, String>,
    pub body: String,
}

/// All of the proxy's upstreams are always on loopback.
pub fn proxy_command(upstream: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_invites-proxy"));
    let settings = [
        ("INVITES_LISTEN", "127.0.0.1:0"),
        ("INVITES_UPSTREAM", upstream),
        ("INVITES_ORG_UPSTREAM", upstream),
        ("INVITES_OAUTH_UPSTREAM", upstream),
    ];
    command.env_clear().envs(settings);
    command
}

pub fn sandbox() -> Server {
    sandbox_with(&[])
}

pub fn sandbox_with(flags: &[&str]) -> Server {
    let mut command = Command::new(env!("CARGO_BIN_EXE_invites-sandbox"));
    Server::start(command.args(["--listen", "127.0.0.1:0"]).args(flags))
}

pub fn bearer(token: &str) -> String {
    format!("Authorization: Bearer {token}")
}

pub fn basic(user: &str, password: &str) -> String {
    format!("Authorization: Basic {}", BASE64_STANDARD.encode(format!("{user}:{password}")))
}

/// A proxy and the sandbox behind it.
pub fn pair(flags: &[&str]) -> (Server, Server) {
    let sandbox = sandbox();
    (
        Server::start(
            proxy_command(&sandbox.url()).args(["--allow-origin", PANEL_ORIGIN]).args(flags),
        ),
        sandbox,
    )
}

/// Hands each connection to `serve`, and returns the port.
pub fn listen(serve: impl Fn(TcpStream) + Send + 'static) -> u16 {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    std::thread::spawn(move || listener.incoming().flatten().for_each(serve));
    port
}

/// Reads up to the end of a request's or a reply's headers.
pub fn read_head(stream: &mut impl Read) -> String {
    let (mut head, mut byte) = (Vec::new(), [0]);
    while !head.ends_with(b"\r\n\r\n") && stream.read_exact(&mut byte).is_ok() {
        head.push(byte[0]);
    }
    String::from_utf8(head).unwrap()
}

pub fn eventually(what: &str, holds: impl Fn() -> bool) {
    for _ in 0..PATIENCE.as_millis() / 10 {
        if holds() {
            return;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    panic!("never happened: {what}");
}

impl Server {
    pub fn start(command: &mut Command) -> Self {
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut line = String::new();
        BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        let address =
            line.trim().strip_prefix("listening on http://").expect("no start").to_owned();
        Self { child, address }
    }

    pub fn url(&self) -> String {
        format!("http://{}", self.address)
    }

    pub fn write(&self, bytes: &str) -> TcpStream {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        stream.write_all(bytes.as_bytes()).unwrap();
        stream
    }

    /// Sends a request without waiting for its reply.
    pub fn begin(&self, line: &str, headers: &[&str], body: &str) -> TcpStream {
        let mut stream = self.write("");
        self.write_request(&mut stream, line, headers, body);
        stream
    }

    pub fn write_request(&self, stream: &mut TcpStream, line: &str, headers: &[&str], body: &str) {
        let mut lines: Vec<_> = headers.iter().map(|header| header.to_string()).collect();
        let length = body.len().to_string();
        for (name, value) in [("Host", &self.address), ("Content-Length", &length)] {
            if !headers.iter().any(|header| header.starts_with(name)) {
                lines.push(format!("{name}: {value}"));
            }
        }
        let request = format!("{line} HTTP/1.1\r\n{}\r\n\r\n{body}", lines.join("\r\n"));
        stream.write_all(request.as_bytes()).unwrap();
    }

    pub fn send(&self, line: &str, headers: &[&str], body: &str) -> Reply {
        Reply::read(self.begin(line, headers, body))
    }

    pub fn get(&self, path: &str) -> Reply {
        self.send(&format!("GET {path}"), &[AUTH], "")
    }

    pub fn invite(&self, headers: &[&str]) -> Reply {
        self.send(INVITE, &[&[AUTH, FORM], headers].concat(), JOHN)
    }

    /// A body that starts with a brace goes as JSON, and any other as a form.
    pub fn call(&self, authorization: &str, line: &str, body: &str) -> Reply {
        self.send(line, &[authorization, if body.starts_with('{') { JSON } else { FORM }], body)
    }

    #[track_caller]
    pub fn change(&self, change: Value) {
        self.control("change", change);
    }

    #[track_caller]
    pub fn switch(&self, switches: Value) {
        self.control("switches", switches);
    }

    pub fn world(&self) -> Value {
        self.get("/_sandbox/world").json()
    }

    #[track_caller]
    pub fn control(&self, command: &str, body: Value) {
        assert_eq!(
            self.send(&format!("POST /_sandbox/{command}"), &[], &body.to_string()).status,
            200
        );
    }

    pub fn received(&self) -> Vec<Value> {
        self.get("/_sandbox/requests").json().as_array().unwrap().clone()
    }

    pub fn terminate(&self) {
        let kill =
            Command::new("sh").args(["-c", &format!("kill -TERM {}", self.child.id())]).status();
        assert!(kill.unwrap().success());
    }

    /// Waits for a clean exit, and returns the log.
    pub fn log(mut self) -> String {
        let log = std::io::read_to_string(self.child.stderr.take().unwrap()).unwrap();
        assert!(self.child.wait().unwrap().success());
        log
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

impl Reply {
    pub fn read(mut stream: TcpStream) -> Self {
        let head = read_head(&mut stream);
        let pairs = head.lines().filter_map(|line| line.split_once(": "));
        let headers: HashMap<_, _> =
            pairs.map(|(name, value)| (name.to_lowercase(), value.to_owned())).collect();
        let length = headers.get("content-length").map_or(0, |length| length.parse().unwrap());
        let body = std::io::read_to_string(stream.take(length)).unwrap();
        Self { status: head.split(' ').nth(1).expect("no reply").parse().unwrap(), headers, body }
    }

    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", String::as_str)
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.body).unwrap()
    }

    #[track_caller]
    pub fn assert_proxy_error(&self, status: u16, code: &str, forwarded: bool) {
        assert_eq!((self.status, self.header("x-invites-proxy-error")), (status, code), "{self:?}");
        let json = self.json();
        assert_eq!(
            (&json["type"], &json["error"]["forwarded"]),
            (&"proxy_error".into(), &forwarded.into())
        );
    }
}
