//! S-expressions, which are all that the tasks need to know of a script.

use std::fmt;
use std::path::{Path, PathBuf};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Tree {
    /// A word, or any text that is not to be shrunk.
    Atom(String),
    List(Vec<Tree>),
}

pub fn atom(text: impl ToString) -> Tree {
    Tree::Atom(text.to_string())
}

pub fn call(head: impl ToString, args: impl IntoIterator<Item = Tree>) -> Tree {
    Tree::List(std::iter::once(atom(head)).chain(args).collect())
}

pub fn text(script: &[Tree]) -> String {
    script.iter().map(|command| format!("{command}\n")).collect()
}

/// The commands of a script. A parenthesis with no partner is dropped.
pub fn parse(mut rest: &str) -> Vec<Tree> {
    let mut open: Vec<Vec<Tree>> = vec![Vec::new()];
    while let Some(first) = rest.chars().next() {
        let closed_by = |end: char| rest[1..].find(end).map_or(rest.len(), |at| at + 2);
        let length = match first {
            ';' => closed_by('\n'),
            '|' | '"' => closed_by(first),
            _ => rest
                .find(|c: char| "();|\"".contains(c) || c.is_whitespace())
                .unwrap_or(rest.len())
                .max(first.len_utf8()),
        };
        let (word, after) = rest.split_at(length);
        let item = match first {
            '(' => {
                open.push(Vec::new());
                None
            }
            ')' if open.len() > 1 => open.pop().map(Tree::List),
            _ => (first != ';' && first != ')' && !first.is_whitespace()).then(|| atom(word)),
        };
        if let Some(items) = open.last_mut() {
            items.extend(item);
        }
        rest = after;
    }
    open.swap_remove(0)
}

/// The SMT-LIB files under a folder, in the order of their paths.
pub fn scripts_under(folder: &Path) -> anyhow::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in walkdir::WalkDir::new(folder).sort_by_file_name() {
        files.extend(Some(entry?.into_path()).filter(|path| path.extension().is_some_and(|it| it == "smt2")));
    }
    Ok(files)
}

impl Tree {
    pub fn items(&self) -> &[Tree] {
        if let Self::List(items) = self { items } else { &[] }
    }

    pub fn head(&self) -> &str {
        if let Some(Self::Atom(head)) = self.items().first() { head } else { "" }
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Atom(text) => f.write_str(text),
            Self::List(items) => write!(f, "({})", items.iter().map(Tree::to_string).collect::<Vec<_>>().join(" ")),
        }
    }
}
