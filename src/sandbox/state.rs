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
    /// Changes when held answers are released.
    pub release: watch::Sender<()>,
    /// Only in the demo.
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
