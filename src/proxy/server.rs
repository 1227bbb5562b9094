//! Accepts connections, drops the slow and the idle, and drains on shutdown.

use std::collections::HashMap;
use std::convert::Infallible;
use std::io;
use std::sync::Arc;
use std::time::{Duration, Instant};

use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::TokioIo;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::watch;
use tokio::task::{self, AbortHandle, JoinSet};

use super::connection::{Connection, Deadline};
use super::handler::Proxy;

/// With the upstream's connections, this stays under the usual limit of 1,024 open files.
const CONNECTION_LIMIT: usize = 512;
const HEADER_LIMIT: usize = 32 * 1024;
const SWEEP: Duration = Duration::from_millis(250);

#[derive(Default)]
struct Connections {
    tasks: JoinSet<()>,
    open: HashMap<task::Id, (Arc<Deadline>, AbortHandle)>,
}

pub async fn serve(listener: TcpListener, proxy: Proxy, stop: impl Future<Output = ()>) {
    let (proxy, mut connections) = (Arc::new(proxy), Connections::default());
    let (stopping, is_stopping) = watch::channel(());
    let mut sweep = tokio::time::interval(SWEEP);
    tokio::pin!(stop);
    // After the signal the port stays open a while, to tell panels that their writes were not forwarded.
    while !(proxy.forwarder.is_stopping() && proxy.is_quiet()) {
        tokio::select! {
            () = &mut stop, if !proxy.forwarder.is_stopping() => proxy.forwarder.stop(),
            _ = sweep.tick() => {
                connections.sweep();
                proxy.forwarder.recent_writes.forget_old(Instant::now());
            }
            accepted = listener.accept() => match accepted {
                Ok((stream, _)) => connections.admit(stream, proxy.clone(), is_stopping.clone()),
                // The process has most likely run out of file descriptors.
                Err(_) => connections.close_stalest(),
            },
        }
        // Yielding lets a new connection be read before the next one can push it out.
        task::yield_now().await;
    }
    drop((listener, stopping));
    while !connections.tasks.is_empty() {
        sweep.tick().await;
        connections.sweep();
    }
    proxy.log.flush();
}

impl Connections {
    /// At the limit, the stalest connection is closed, so that idle ones cannot lock anyone out.
    fn admit(&mut self, stream: TcpStream, proxy: Arc<Proxy>, is_stopping: watch::Receiver<()>) {
        self.forget_closed();
        if self.open.len() >= CONNECTION_LIMIT {
            self.close_stalest();
        }
        let deadline = Arc::new(Deadline::default());
        deadline.allow(proxy.client_timeout);
        let connection = Connection::new(deadline.clone());
        let task = self.tasks.spawn(serve_connection(stream, proxy, connection, is_stopping));
        self.open.insert(task.id(), (deadline, task));
    }

    fn close_stalest(&mut self) {
        let waiting =
            self.open.iter().filter_map(|(id, (deadline, _))| Some((deadline.get()?, *id)));
        let stalest = waiting.min_by_key(|(deadline, _)| *deadline);
        if let Some((_, task)) = stalest.and_then(|(_, id)| self.open.remove(&id)) {
            task.abort();
        }
    }

    fn sweep(&mut self) {
        self.forget_closed();
        let now = Instant::now();
        let overdue =
            self.open.values().filter(|(deadline, _)| deadline.get().is_some_and(|end| end < now));
        overdue.for_each(|(_, task)| task.abort());
    }

    fn forget_closed(&mut self) {
        while let Some(ended) = self.tasks.try_join_next_with_id() {
            self.open.remove(&ended.map_or_else(|error| error.id(), |(id, ())| id));
        }
    }
}

async fn serve_connection(
    stream: TcpStream,
    proxy: Arc<Proxy>,
    connection: Connection,
    mut is_stopping: watch::Receiver<()>,
) {
    let _ = stream.set_nodelay(true);
    let service = service_fn(|request| async {
        // The margin lets the body's own time limit expire first, so the client gets an error.
        connection.deadline.allow(proxy.client_timeout + 2 * SWEEP);
        let response = proxy.handle(request, &connection).await;
        connection.deadline.allow(proxy.client_timeout);
        Ok::<_, Infallible>(response)
    });
    // With half-close on, a client that goes away does not cut off a write that is under way.
    let serving = http1::Builder::new()
        .half_close(true)
        .max_buf_size(HEADER_LIMIT)
        .serve_connection(TokioIo::new(stream), service);
    tokio::pin!(serving);
    tokio::select! {
        _ = serving.as_mut() => return,
        _ = is_stopping.changed() => serving.as_mut().graceful_shutdown(),
    }
    let _ = serving.await;
}

#[cfg(unix)]
pub fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut terminate, mut interrupt) =
        (signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?);
    Ok(async move {
        tokio::select! {
            _ = terminate.recv() => {}
            _ = interrupt.recv() => {}
        }
    })
}

#[cfg(not(unix))]
pub fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    Ok(async { tokio::signal::ctrl_c().await.unwrap_or_default() })
}
