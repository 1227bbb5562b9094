//! The lists that the panel offers: a template to fill in, and a roster to try in the sandbox.

/// The reader leaves out the template's example rows if the admin forgets to delete them.
pub const TEMPLATE: &str = "\u{feff}name,email,repository,permission\r\n\
    Example: Ana Lee,ana@example.com,acme/api,write\r\n\
    Example: Ben Ott,ben@example.com,,\r\n";

/// What to put in "Repositories" for [`roster`].
pub const ROSTER_REPOSITORIES: &str = "course/{team} course/shared";

const DOMAIN: &str = "example.edu";
const GIVEN_NAMES: [&str; 12] =
    ["Ana", "Ben", "Chloe", "Dev", "Emre", "Fatima", "Gus", "Hana", "Ivan", "Jun", "Kofi", "Lena"];
const SURNAMES: [&str; 10] =
    ["Adler", "Brown", "Costa", "Diaz", "Eze", "Fox", "Gupta", "Haas", "Ito", "Jung"];

/// 120 made-up students in 30 teams, with the flaws of a real roster.
pub fn roster() -> String {
    let domain = |index| match index {
        9 | 46 | 83 => "exmaple.edu",
        61 => "example",
        _ => DOMAIN,
    };
    table((0..120).map(|index| (index, domain(index), index / 4 + 1)))
}

/// The same class a week later, with its addresses corrected: 4 have joined, 3 have gone and 5 have
/// changed team.
pub fn second_week_roster() -> String {
    let team = |index| match index {
        1 | 12 | 35 | 50 | 66 => index / 4 + 2,
        120.. => index - 119,
        _ => index / 4 + 1,
    };
    let students = (0..124).filter(|index| ![22, 40, 78].contains(index));
    table(students.map(|index| (index, DOMAIN, team(index))))
}

/// Each student is their number, the domain of their address and their team.
fn table(students: impl Iterator<Item = (usize, &'static str, usize)>) -> String {
    let mut csv = String::from("name,email,Student ID,team,Status\r\n");
    for (index, domain, team) in students {
        let given = GIVEN_NAMES[index % 12];
        let surname = if index < 120 { SURNAMES[(index / 12 + index % 12) % 10] } else { "Khan" };
        let status = match index {
            3 | 27 | 58 | 90 | 113 => "Dropped",
            17 | 72 | 101 => "Withdrawn",
            _ => "Enrolled",
        };
        let address = format!("{given}.{surname}@{domain}").to_lowercase();
        csv += &format!("{given} {surname},{address},s{},team-{team},{status}\r\n", 1001 + index);
    }
    csv
}
