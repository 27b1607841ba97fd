//! What an author of descriptions does: lint, export, edit and rebuild.

mod commands;
mod exports;
mod random_chips;
mod rebuilding;
mod verdict;

/// The text of the first block of `language` in a Markdown page of the repository.
fn listing(page: &str, language: &str) -> String {
    let text = std::fs::read_to_string(startbit_tests::root().join(page)).unwrap();
    let (_, rest) = text.split_once(&format!("```{language}\n")).unwrap();
    rest.split_once("```").unwrap().0.to_owned()
}

fn stdout(output: &std::process::Output) -> String {
    String::from_utf8_lossy(&output.stdout).into_owned()
}

fn stderr(output: &std::process::Output) -> String {
    String::from_utf8_lossy(&output.stderr).into_owned()
}
