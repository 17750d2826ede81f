//! A printed model as a script for a peer.

use crate::tree::{Tree, text};

/// `problem` with its declarations replaced by the lines of `model`. It is satisfiable if the model is one.
pub fn in_model(problem: &[Tree], model: &[String]) -> String {
    let size = model.iter().find_map(|line| line.trim().strip_prefix("; cardinality of U is ")?.parse().ok());
    let mut definitions = model.join("\n");
    let is_used = |n: &usize| definitions.contains(&format!("(as @U_{n} U)"));
    let elements: Vec<String> =
        (0..size.or((0..1000).rfind(is_used).map(|n| n + 1)).unwrap_or(0)).map(|n| format!("U_{n}")).collect();
    for element in &elements {
        definitions = definitions.replace(&format!("(as @{element} U)"), element);
    }
    let each = |form: &str| elements.iter().map(|element| form.replace('#', element)).collect::<String>();
    let universe = match size {
        Some(_) => format!("(declare-datatype U ({}))", each("(#)")),
        None => format!(
            "(declare-sort U 0) (declare-const U_ U) {} (assert (and true (distinct U_{})))",
            each("(declare-const # U)"),
            each(" #")
        ),
    };
    let commands = |head: &str| {
        text(&problem.iter().filter(|command| command.to_string().starts_with(head)).cloned().collect::<Vec<_>>())
    };
    format!("{universe}\n{}{definitions}\n{}(check-sat)\n", commands("(declare-datatype"), commands("(assert"))
}
