//! All that a running sandbox holds.

use tokio::sync::watch;

use super::acceptance::Invitees;
use super::exchange::Received;
use super::faults::Fault;
use super::seed;
use super::world::World;

pub struct Sandbox {
    pub world: World,
    pub received: Vec<Received>,
    pub faults: Vec<Fault>,
    /// Wakes the answers that a fault's `hold` keeps waiting.
    pub release: watch::Sender<()>,
    /// Invitees accept by themselves only with `--demo`.
    pub invitees: Option<Invitees>,
}

impl Sandbox {
    pub fn new(is_demo: bool) -> Self {
        Self {
            world: seed::world(),
            received: Vec::new(),
            faults: Vec::new(),
            release: watch::Sender::default(),
            invitees: is_demo.then(Invitees::default),
        }
    }
}
