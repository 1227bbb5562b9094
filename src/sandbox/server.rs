//! Receives a request: applies any fault, has it answered, and records it.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use axum::body::Bytes;
use axum::extract::State;
use axum::http::request::Parts;
use axum::response::Response;

use super::exchange::{Answer, Received};
use super::faults::Fault;
use super::state::Sandbox;
use super::{control, router};

pub async fn handle(
    State(sandbox): State<Arc<Mutex<Sandbox>>>,
    head: Parts,
    body: Bytes,
) -> Response {
    let request = Received::new(&head, &body);
    // A browser asks for the icon on the consent page, and that request is not recorded.
    if request.path == "/favicon.ico" {
        return Answer::text(204, "").into_response();
    }
    let (answer, fault, mut released) = {
        let sandbox = &mut *sandbox.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(invitees) = &mut sandbox.invitees {
            invitees.accept_when_due(&mut sandbox.world);
        }
        if let Some(command) = request.path.strip_prefix("/_sandbox/") {
            let outcome = control::run_command(sandbox, command, &request);
            return outcome.unwrap_or_else(|refusal| refusal).into_response();
        }
        let fault = Fault::take(&mut sandbox.faults, &request).unwrap_or_default();
        (receive(sandbox, request, &fault), fault, sandbox.release.subscribe())
    };
    if fault.delay_ms > 0 {
        tokio::time::sleep(Duration::from_millis(fault.delay_ms)).await;
    }
    if fault.hold {
        let _ = released.changed().await;
    }
    if fault.lose_reply {
        // Unwinding ends this connection's task with no panic message, which closes its socket.
        std::panic::resume_unwind(Box::new(()));
    }
    answer.into_response()
}

fn receive(sandbox: &mut Sandbox, request: Received, fault: &Fault) -> Answer {
    let answer = match fault.answer() {
        Some(injected) if injected.status >= 300 => injected,
        injected => {
            let real = router::answer(&mut sandbox.world, &request);
            injected.unwrap_or(real)
        }
    };
    sandbox.received.push(Received { status: answer.status, ..request });
    answer
}
