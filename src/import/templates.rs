//! The lists that the panel offers: a template to fill in, and a roster to try in the sandbox.

/// The reader leaves out the template's example rows if the admin forgets to delete them.
pub const TEMPLATE: &str = "\u{feff}name,email,repository,permission\r\n\
    Example: Ana Lee,ana@example.com,acme/api,write\r\n\
    Example: Ben Ott,ben@example.com,,\r\n";

/// What to put in "Repositories" for [`roster`].
pub const ROSTER_REPOSITORIES: &str = "course/{team} course/shared";

const GIVEN_NAMES: [&str; 12] =
    ["Ana", "Ben", "Chloe", "Dev", "Emre", "Fatima", "Gus", "Hana", "Ivan", "Jun", "Kofi", "Lena"];
const SURNAMES: [&str; 10] =
    ["Adler", "Brown", "Costa", "Diaz", "Eze", "Fox", "Gupta", "Haas", "Ito", "Jung"];

/// 120 made-up students in 30 teams, with the flaws of a real roster.
pub fn roster() -> String {
    let mut csv = String::from("name,email,Student ID,team,Status\r\n");
    for index in 0..120 {
        let given = GIVEN_NAMES[index % 12];
        let surname = SURNAMES[(index / 12 + index % 12) % 10];
        let domain = match index {
            9 | 46 | 83 => "exmaple.edu",
            61 => "example",
            _ => "example.edu",
        };
        let status = match index {
            3 | 27 | 58 | 90 | 113 => "Dropped",
            17 | 72 | 101 => "Withdrawn",
            _ => "Enrolled",
        };
        let address = format!("{given}.{surname}@{domain}").to_lowercase();
        let (id, team) = (1001 + index, index / 4 + 1);
        csv += &format!("{given} {surname},{address},s{id},team-{team},{status}\r\n");
    }
    csv
}
