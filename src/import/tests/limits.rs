//! Lists past a limit, and JSON that is not quite JSON.

use super::{check, error, read};

#[test]
fn each_limit_is_named_when_it_is_passed() {
    let titled: String =
        (0..20_001).map(|n| format!("Team {n}:\np{}@example.com\n", n % 9)).collect();
    for (list, cause) in [
        (format!("[{}{{}}]", r#"{"email":"a@b.co"},"#.repeat(250_001)), "250,000 entries"),
        (format!(r#"{{"email":"a@b.co","n":[{}0]}}"#, "0,".repeat(1_100_001)), "1,100,000 cells"),
        (format!("BEGIN:VCARD{}", "\n".repeat(1_100_001)), "1,100,000 cells"),
        (format!("a@b.co{}", " a".repeat(500_001)), "250,000 entries"),
        (titled, "20,000 titles"),
    ] {
        let error = error(list);
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_column_with_thousands_of_values_still_holds_back_every_row() {
    let rows: String = (0..2_002).map(|n| format!("p{n}@example.com,code{n}\n")).collect();
    let summary = read(format!("Email,Status\n{rows}"));
    assert_eq!((summary.ready.len(), summary.held.len()), (0, 2_002));
    assert!(summary.held[2_001].contains("further values"));
}

#[test]
fn json_is_read_in_a_code_fence_and_refused_with_its_cause_if_it_is_broken() {
    let people = r#"[{"email": "ana@x", "active": true}, {"email": "ben@x", "active": false}]"#;
    check(&format!("```json\n{people}\n```"), "ana@x", 1);
    assert!(error(people.replace("}]", "},]")).contains("trailing comma at line 1"));
    assert!(error(format!("// Our team\n{people}")).contains("not valid JSON"));
}
