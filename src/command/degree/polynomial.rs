//! A Laurent polynomial: its variables, and each monomial with its coefficient as it was typed.

use super::algebra::{MAX_SIZE, Sum, TOO_LARGE};
use super::syntax::{self, Atom, CONSTANTS, Factor, Mistake, Term};
use std::collections::{BTreeMap, BTreeSet};

pub struct Monomial {
    pub exponents: Vec<i64>,
    pub negative: bool,
    pub coefficient: String,
}

pub struct Polynomial {
    pub variables: Vec<String>,
    /// The names that were taken as parts of coefficients.
    pub parameters: Vec<String>,
    pub monomials: Vec<Monomial>,
}

/// Collects names. Without `all`, it passes over brackets that may be coefficients.
fn collect_names(terms: &[Term], all: bool, names: &mut BTreeSet<String>) {
    for term in terms {
        for (i, factor) in term.factors.iter().enumerate() {
            match &factor.atom {
                Atom::Name(name) => drop(names.insert(name.clone())),
                // SymPy puts a term's negative powers in one last bracket: 3*x/(2*y**2).
                Atom::Group(inner) if all || (factor.divides && inner.len() == 1 && i + 1 == term.factors.len()) => {
                    collect_names(inner, all, names)
                }
                _ => {}
            }
        }
    }
}

/// The variables and the parameters. Unless they are given, variables are the names outside brackets.
fn split_names(terms: &[Term], given: &[String]) -> (Vec<String>, Vec<String>) {
    let [outside, all] = [false, true].map(|all| {
        let mut names = BTreeSet::new();
        collect_names(terms, all, &mut names);
        names
    });
    let free = |names: &BTreeSet<String>| {
        names.iter().filter(|name| !CONSTANTS.contains(&name.as_str())).cloned().collect::<Vec<_>>()
    };
    let mut variables = if free(&outside).len() < 2 { free(&all) } else { free(&outside) };
    variables.sort_unstable_by_key(|name| {
        (name.trim_end_matches(|c: char| !c.is_alphabetic()).to_string(), name.len(), name.clone())
    });
    let variables = if given.is_empty() { variables } else { given.to_vec() };
    let parameters = all.into_iter().filter(|name| !variables.contains(name)).collect();
    (variables, parameters)
}

/// Appends the factors that hold no variable. It fails if a bracket mixes them with variables in a sum or a power.
fn typed(factors: &[Factor], divides: bool, variables: &[String], text: &mut String) -> Option<()> {
    for factor in factors {
        let divides = divides != factor.divides;
        match &factor.atom {
            Atom::Name(name) if variables.contains(name) => {}
            Atom::Group(inner) if Sum::of(inner, variables).ok()?.mentions(variables) => match &inner[..] {
                [term] if !term.negative && factor.power == 1 => typed(&term.factors, divides, variables, text)?,
                _ => return None,
            },
            _ => text
                .extend([[["", "1/"], ["*", "/"]][usize::from(!text.is_empty())][usize::from(divides)], &factor.text]),
        }
    }
    Some(())
}

/// A coefficient that had to be computed, because terms were merged or multiplied out.
fn computed(sum: &Sum) -> (bool, String) {
    match sum.text() {
        text if sum.0.len() > 1 => (false, format!("({text})")),
        text => (text.starts_with('-'), text.trim_start_matches('-').into()),
    }
}

pub fn read(text: &str, given: &[String]) -> Result<Polynomial, Mistake> {
    if text.len() > syntax::MAX_BYTES {
        return Err((0, format!("a polynomial may have at most {} bytes", syntax::MAX_BYTES)));
    }
    let (text, generators) = syntax::unwrapped(text);
    let (given, mut size) = (if given.is_empty() { &generators } else { given }, 0);
    let terms = syntax::parse(&text, given)?;
    let (variables, parameters) = split_names(&terms, given);
    let is_doubtful = |name: &&String| given.is_empty() && !CONSTANTS.contains(&name.as_str());
    if let Some(name) = parameters.iter().find(is_doubtful) {
        let (outside, why) =
            (variables.join(","), "stands only in brackets, so it may be a variable or part of a coefficient");
        return Err((0, format!("{name} {why}: name the variables, as in --variables {outside}")));
    }
    if variables.len() > latsize::limits::MAX_DIM {
        return Err((0, format!("there are {} variables: name at most 64 with --variables", variables.len())));
    }
    // For each exponent vector: its place in the text, its coefficient, and the term that alone gave it.
    let mut found: BTreeMap<Vec<i64>, (usize, Sum, Option<usize>)> = BTreeMap::new();
    for index in 0..terms.len() {
        let expanded = Sum::of(&terms[index..=index], &variables)?;
        size += expanded.size();
        if size > MAX_SIZE + text.len() / 2 {
            return Err((terms[index].factors[0].column, TOO_LARGE.into()));
        }
        for (mut monomial, value) in expanded.0.into_iter().rev() {
            let (place, exponents) =
                (found.len(), variables.iter().map(|name| monomial.remove(name).unwrap_or(0)).collect());
            let (_, coefficient, source) = found.entry(exponents).or_insert((place, Sum::default(), Some(index)));
            coefficient.add(monomial, value);
            *source = source.filter(|&source| source == index);
        }
    }
    let mut found: Vec<_> = found.into_iter().filter(|(_, (_, coefficient, _))| !coefficient.0.is_empty()).collect();
    found.sort_unstable_by_key(|(_, (place, ..))| *place);
    let monomial = |(exponents, (_, coefficient, source)): (Vec<i64>, (usize, Sum, Option<usize>))| {
        let as_typed = source.and_then(|index| {
            let mut text = String::new();
            typed(&terms[index].factors, false, &variables, &mut text)?;
            Some((terms[index].negative, if text.is_empty() { "1".into() } else { text }))
        });
        let (negative, coefficient) = as_typed.unwrap_or_else(|| computed(&coefficient));
        Monomial { exponents, negative, coefficient }
    };
    Ok(Polynomial { monomials: found.into_iter().map(monomial).collect(), variables, parameters })
}
