//! How many slips in the built-in rules `compare` finds.

use impcore_tests::{Folder, generate::slips};

fn main() {
    let (mut refused, mut found, mut missed) = (0, 0, 0);
    for extension in [None, Some("awk"), Some("icon"), Some("for"), Some("flip"), Some("read")] {
        let reference = extension.map_or("impcore".into(), |name| format!("impcore +{name}"));
        let (folder, broken) = (Folder::default(), slips("impcore", extension));
        for (number, (_, text)) in broken.iter().enumerate() {
            folder.write(
                &format!("class/{number:04}.rules"),
                format!("extends {reference}\n\n{text}\n"),
            );
        }
        let rows = folder.run(&["compare", "--format", "json", "class", &reference]).json();
        for (row, (_, text)) in rows.as_array().unwrap().iter().zip(&broken) {
            match row["verdict"].as_str().unwrap() {
                "malformed" => refused += 1,
                "refuted" => found += 1,
                _ => {
                    missed += 1;
                    println!(
                        "No difference from {reference} in {} trials:\n{text}\n",
                        row["trials"]
                    );
                }
            }
        }
    }
    let share = 100.0 * f64::from(found) / f64::from(found + missed);
    println!(
        "{refused} slips make a file that is refused. Of the other {}, {found} are found: {share:.1}%",
        found + missed
    );
}
