//! The lists that the panel offers: a template to fill in, and a roster to try in the sandbox.

/// The reader leaves out the template's example rows if the admin forgets to delete them.
pub const TEMPLATE: &str = "\u{feff}name,email,repository,permission\r\n\
    Example: Ana Lee,ana@example.com,acme/api,write\r\n\
    Example: Ben Ott,ben@example.com,,\r\n";

/// What to put in "Repositories" for [`roster`].
pub const ROSTER_REPOSITORIES: &str = "course/{team}, course/shared";

const DOMAIN: &str = "example.edu";
const GIVEN_NAMES: [&str; 12] =
    ["Ana", "Ben", "Chloe", "Dev", "Emre", "Fatima", "Gus", "Hana", "Ivan", "Jun", "Kofi", "Lena"];
const SURNAMES: [&str; 10] =
    ["Adler", "Brown", "Costa", "Diaz", "Eze", "Fox", "Gupta", "Haas", "Ito", "Jung"];

/// 24 made-up students in 6 teams, of whom 2 have dropped the course.
pub fn roster() -> String {
    table((0..24).map(|index| (index, DOMAIN, index / 4 + 1)), &[3, 17])
}

/// The same class a week later. Two have joined, one of them with a typo in their address, one has
/// changed team, and one more has dropped the course.
pub fn second_week_roster() -> String {
    let student = |index| match index {
        1 => (index, DOMAIN, 2),
        24 => (index, DOMAIN, 1),
        25 => (index, "exmaple.edu", 5),
        _ => (index, DOMAIN, index / 4 + 1),
    };
    table((0..26).map(student), &[3, 6, 17])
}

/// Each student is their number, the domain of their address and their team.
fn table(
    students: impl Iterator<Item = (usize, &'static str, usize)>,
    dropped: &[usize],
) -> String {
    let mut csv = String::from("name,email,Student ID,team,Status\r\n");
    for (index, domain, team) in students {
        let given = GIVEN_NAMES[index % 12];
        let surname = SURNAMES[(index / 12 + index % 12) % 10];
        let status = if dropped.contains(&index) { "Dropped" } else { "Enrolled" };
        let address = format!("{given}.{surname}@{domain}").to_lowercase();
        csv += &format!("{given} {surname},{address},s{},team-{team},{status}\r\n", 1001 + index);
    }
    csv
}
