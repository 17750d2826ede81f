//! `declare-datatype` and `declare-datatypes`.

use igitur_terms::{Sort, Terms};

use crate::command::Result;
use crate::scope::{Binding, ConstructorRef, Scope};
use crate::sexpr::{Items, Name, Sexpr};
use crate::sorts::{Body, ConstructorShape, Shape};

/// The parameters and the constructors of a datatype's declaration.
fn split_parameters<'a>(name: Sexpr<'_>, declaration: Sexpr<'a>) -> Result<(Vec<Name>, Items<'a>)> {
    let mut constructors = declaration.list("a list of constructors")?;
    // Before version 2.6, the name came first in the declaration.
    if name.at == declaration.at + 1 {
        constructors.next();
    } else if declaration.head() == "par" {
        let [_, parameters, constructors] = declaration.exactly("(par (PARAMETERS) (CONSTRUCTORS))")?;
        let parameters = parameters.list("parameters")?.map(Sexpr::symbol).collect::<Result<_>>()?;
        return Ok((parameters, constructors.list("a list of constructors")?));
    }
    Ok((Vec::new(), constructors))
}

impl Scope {
    /// Declares datatypes, each given by its name, its arity if that is stated, and its declaration.
    pub fn declare_datatypes(
        &mut self,
        terms: &mut Terms,
        group: &[(Sexpr<'_>, Option<usize>, Sexpr<'_>)],
    ) -> Result<()> {
        let first = self.templates.all.len();
        for &(name, arity, declaration) in group {
            let parameters = split_parameters(name, declaration)?.0.len();
            if arity.is_some_and(|arity| arity != parameters) {
                return Err(
                    declaration.error(format!("datatype {} has the wrong number of parameters", name.excerpt()))
                );
            }
            self.declare_template(name, parameters, Body::Datatype(Vec::new()))?;
        }
        for (template, &(name, _, declaration)) in (first..).zip(group) {
            let (parameters, constructors) = split_parameters(name, declaration)?;
            let mut shapes = Vec::new();
            for constructor in constructors {
                shapes.push(self.declare_constructor(terms, constructor, (template, shapes.len()), &parameters)?);
            }
            self.templates.all[template].body = Body::Datatype(shapes);
        }
        // One instance shows whether every instance has a finite value.
        for (template, &(name, ..)) in (first..).zip(group) {
            let shape = Shape::Instance(template, vec![Shape::Known(Sort::BOOL); self.templates.all[template].arity]);
            self.templates.build(terms, &shape, &[]).map_err(|cause| name.error(cause))?;
        }
        Ok(())
    }

    fn declare_constructor(
        &mut self,
        terms: &Terms,
        sexpr: Sexpr<'_>,
        this: ConstructorRef,
        parameters: &[Name],
    ) -> Result<ConstructorShape> {
        let mut items = sexpr.items();
        let name = items.next().unwrap_or(sexpr);
        self.bind_member(name, Binding::Constructor(this), this.0)?;
        let mut fields = Vec::new();
        for field in items {
            let [selector, sort] = field.exactly("(SELECTOR SORT)")?;
            self.bind_member(selector, Binding::Selector(this, fields.len() as u16), this.0)?;
            fields.push((selector.text().to_owned(), self.shape(terms, sort, parameters, 0)?));
        }
        Ok(ConstructorShape { name: name.text().to_owned(), fields })
    }

    fn bind_member(&mut self, name: Sexpr<'_>, binding: Binding, template: usize) -> Result<()> {
        let clashes = |old: &Binding| match (old, &binding) {
            (Binding::Constructor(old), Binding::Constructor(_))
            | (Binding::Selector(old, _), Binding::Selector(..)) => old.0 == template,
            _ => false,
        };
        if self.bindings(name.symbol()?).iter().any(clashes) {
            return Err(name.error(format!("{} is declared twice in one datatype", name.excerpt())));
        }
        self.bind(name.symbol()?, binding);
        Ok(())
    }
}
