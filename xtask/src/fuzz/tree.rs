//! S-expressions, which are all that shrinking needs to know of a script.

use std::fmt;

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
