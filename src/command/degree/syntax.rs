//! The syntax of polynomials as Sage, Magma, Singular and SymPy print them.

use crate::exact::rational;
use crate::read::token;
use num_rational::BigRational;

const MAX_DEPTH: usize = 64;

/// The longest polynomial. Its terms take about a hundred times as much memory.
pub const MAX_BYTES: usize = 1 << 22;

/// Names whose brackets hold an argument. After any other name they hold an index, as in `x(1)`.
const FUNCTIONS: &str = "sqrt cbrt cuberoot exp log ln sin cos tan asin acos atan arctan sinh cosh tanh abs gamma zeta";

fn is_function(name: &str) -> bool {
    name == "E" || FUNCTIONS.split(' ').any(|known| known.eq_ignore_ascii_case(name))
}

/// Constants that SymPy, Sage and Mathematica print like variables.
pub const CONSTANTS: [&str; 4] = ["I", "pi", "Pi", "π"];

/// The plain digit or sign for a raised one.
fn raised(c: char) -> Option<char> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁻".chars().zip("0123456789-".chars()).find(|(high, _)| *high == c).map(|(_, plain)| plain)
}

/// What is wrong, and at which character, from 0.
pub type Mistake = (usize, String);

pub enum Atom {
    Number(BigRational),
    Name(String),
    /// A constant that is kept as text, such as `sqrt(2)`, with its argument.
    Call(String, Vec<Term>),
    Group(Vec<Term>),
}

pub struct Factor {
    pub atom: Atom,
    pub power: i64,
    /// Whether it stands after a `/`.
    pub divides: bool,
    /// As it was typed, with its power.
    pub text: String,
    pub column: usize,
}

pub struct Term {
    pub negative: bool,
    pub factors: Vec<Factor>,
}

struct Parser<'a> {
    /// The variables that the user has named.
    given: &'a [String],
    /// The variables that are one letter: those that were named, or else those that stand alone in the text.
    letters: Vec<char>,
    characters: Vec<char>,
    at: usize,
    /// Singular's short form, in which `3x2y` is 3·x²·y.
    short: bool,
}

impl Parser<'_> {
    fn here(&self) -> Option<char> {
        self.characters.get(self.at).copied()
    }

    fn peek(&mut self) -> Option<char> {
        self.run(char::is_whitespace);
        self.here()
    }

    fn run(&mut self, wanted: impl Fn(char) -> bool) -> String {
        let start = self.at;
        while self.here().is_some_and(&wanted) {
            self.at += 1;
        }
        self.since(start)
    }

    fn since(&self, start: usize) -> String {
        self.characters[start..self.at].iter().collect()
    }

    fn eat(&mut self, text: &str) -> bool {
        self.peek();
        let found = text.chars().enumerate().all(|(i, c)| self.characters.get(self.at + i) == Some(&c));
        self.at += if found { text.len() } else { 0 };
        found
    }

    fn expected<T>(&mut self, what: &str) -> Result<T, Mistake> {
        let found = self.peek().map_or("but the text ends".into(), |c| format!("not {c:?}"));
        Err((self.at, format!("{what} should be here, {found}")))
    }

    fn sum(&mut self, depth: usize) -> Result<Vec<Term>, Mistake> {
        if depth > MAX_DEPTH {
            return Err((self.at, format!("brackets may nest at most {MAX_DEPTH} deep")));
        }
        let mut terms = Vec::new();
        while terms.is_empty() || matches!(self.peek(), Some('+' | '-')) {
            self.eat("+");
            let (negative, mut factors) = (self.eat("-"), vec![self.factor(false, depth)?]);
            loop {
                let divides = self.eat("/");
                let adjoins = self.peek().is_some_and(|c| c.is_alphabetic() || c == '(');
                if !(divides || adjoins || self.eat("*")) {
                    break;
                }
                factors.push(self.factor(divides, depth)?);
            }
            terms.push(Term { negative, factors });
        }
        Ok(terms)
    }

    fn factor(&mut self, divides: bool, depth: usize) -> Result<Factor, Mistake> {
        let (first, column) = (self.peek(), self.at);
        let mut atom = match first {
            Some('(') => self.group(depth).map(Atom::Group)?,
            Some(c) if c.is_ascii_digit() || c == '.' => self.number()?,
            Some(c) if c.is_alphabetic() || c == '_' || c == '$' => self.name(depth)?,
            _ => return self.expected("a number, a variable or a bracket"),
        };
        let (mut end, mut power) = (self.at, 1);
        if self.short && matches!(atom, Atom::Name(_)) && self.here().is_some_and(|c| c.is_ascii_digit()) {
            (power, end) = (self.integer()?, self.at);
        } else if self.here().is_some_and(|c| raised(c).is_some()) {
            let digits: String = self.run(|c| raised(c).is_some()).chars().filter_map(raised).collect();
            (power, end) = (digits.parse().map_err(|_| (end, "this is no exponent of 64 bits".to_string()))?, self.at);
        } else if self.eat("^") || self.eat("**") {
            let close = [("(", ")"), ("{", "}")].into_iter().find(|(open, _)| self.eat(open)).map(|(_, close)| close);
            power = self.integer()?;
            // A root of a number, as in 2**(1/3), is a constant.
            let root = close.is_some() && matches!(atom, Atom::Number(_)) && self.eat("/") && self.integer().is_ok();
            if close.is_some_and(|close| !self.eat(close)) {
                return self.expected("an exponent is an integer, so its closing bracket");
            }
            if root {
                (atom, power) = (Atom::Call(self.since(column).replace(' ', ""), Vec::new()), 1);
            }
            end = self.at;
        }
        Ok(Factor { atom, power, divides, text: self.characters[column..end].iter().collect(), column })
    }

    fn group(&mut self, depth: usize) -> Result<Vec<Term>, Mistake> {
        let close = if self.here() == Some('[') { "]" } else { ")" };
        self.at += 1;
        let terms = self.sum(depth + 1)?;
        if self.eat(close) { Ok(terms) } else { self.expected("an operator or a closing bracket") }
    }

    fn integer(&mut self) -> Result<i64, Mistake> {
        let sign = if !self.eat("+") && self.eat("-") { "-" } else { "" };
        if !self.peek().is_some_and(|c| c.is_ascii_digit()) {
            return self.expected("an integer exponent");
        }
        let start = self.at;
        format!("{sign}{}", self.run(|c| c.is_ascii_digit()))
            .parse()
            .map_err(|_| (start, "this exponent does not fit in 64 bits".into()))
    }

    fn number(&mut self) -> Result<Atom, Mistake> {
        let start = self.at;
        let decimal = self.run(|c| c.is_ascii_digit() || c == '.').contains('.');
        // In the short form, `2e3` is 2·e³.
        if let ['e' | 'E', '+' | '-', '0'..='9', ..] | ['e' | 'E', '0'..='9', ..] = self.characters[self.at..]
            && (decimal || !self.short)
        {
            self.at += 2;
            self.run(|c| c.is_ascii_digit());
        }
        token::number(&self.since(start)).map(|x| Atom::Number(rational(&x))).map_err(|why| (start, why))
    }

    fn name(&mut self, depth: usize) -> Result<Atom, Mistake> {
        let start = self.at;
        self.at += 1;
        if self.short {
            return Ok(Atom::Name(self.since(start)));
        }
        self.run(|c| (c.is_alphanumeric() || "_.'".contains(c)) && raised(c).is_none());
        let (name, has_bracket) = (self.since(start), matches!(self.here(), Some('(' | '[')));
        let is_given = self.given.iter().any(|given| given.split(['(', '[']).next() == Some(&name));
        if has_bracket && is_function(&name) && !is_given {
            let argument = self.group(depth)?;
            return Ok(Atom::Call(self.since(start).replace(' ', ""), argument));
        } else if has_bracket
            && !is_given
            && name.chars().count() > 2
            && !name.chars().all(|c| self.letters.contains(&c))
        {
            return Err((
                start,
                format!("the function {name} is not read: if it is a variable, name it with --variables"),
            ));
        } else if !is_given
            && name.chars().count() > 1
            && !CONSTANTS.contains(&name.as_str())
            && name.chars().all(char::is_alphabetic)
        {
            // Beside x and y, xy is their product.
            let known = name.chars().filter(|c| self.letters.contains(c)).count();
            if known == name.chars().count() {
                self.at = start + 1;
                return Ok(Atom::Name(self.since(start)));
            } else if known > 0 && name.chars().count() <= known + 1 {
                return Err((
                    start,
                    format!("{name} could be one name or a product: write a * or name the variables with --variables"),
                ));
            }
        } else if !is_given && is_function(&name) && name != "E" {
            return Err((start, format!("the argument of {name} should be in brackets")));
        }
        // Only digits in a bracket make an index.
        let inside = self.characters[self.at..].iter().skip(1).find(|c| !c.is_ascii_digit() && **c != ',');
        if self.here() == Some('(')
            && inside != Some(&')')
            && (is_given || name.chars().all(|c| self.letters.contains(&c)))
        {
            return Ok(Atom::Name(name));
        }
        while let Some(close) =
            [('(', ")"), ('[', "]")].into_iter().find_map(|(open, close)| (self.here() == Some(open)).then_some(close))
        {
            self.at += 1;
            if self.run(|c| c.is_ascii_digit() || c == ',').is_empty() || !self.eat(close) {
                return self.expected("an index in brackets, or a `*` before the bracket,");
            }
        }
        Ok(Atom::Name(self.since(start)))
    }
}

/// Whether the text is in Singular's short form. Names such as `x2` and `xy` can be read both ways.
fn is_short(text: &str, variables: &[String], letters: &[char]) -> Result<bool, Mistake> {
    let words = || {
        text.split(|c: char| !(c.is_alphanumeric() || "_$.".contains(c)))
            .filter(|word| word.contains(char::is_alphabetic))
    };
    // Singular writes each letter once in a term, and no exponent 0 or 1.
    let could_be = |word: &str| {
        let letters: Vec<char> = word.chars().filter(|c| !c.is_ascii_digit() && *c != '.').collect();
        let exponents_fit =
            word.split(char::is_alphabetic).skip(1).all(|e| e != "1" && !e.starts_with('0') && !e.contains('.'));
        exponents_fit && letters.iter().enumerate().all(|(i, c)| c.is_ascii_alphabetic() && !letters[..i].contains(c))
    };
    let outside: String = text.split(['(', ')']).step_by(2).collect();
    if outside.contains(['*', '^', '['])
        || outside.contains(|c| raised(c).is_some())
        || words().any(|word| is_function(word) && text.contains(&format!("{word}(")))
        || !words().all(could_be)
    {
        return Ok(false);
    }
    if !variables.is_empty() {
        return Ok(variables.iter().all(|name| name.len() == 1));
    }
    let must_be =
        |word: &str| word.as_bytes().windows(2).any(|pair| pair[0].is_ascii_digit() && pair[1].is_ascii_alphabetic());
    let is_product = |word: &str| word.chars().all(|c| letters.contains(&c));
    match words().find(|word| word.len() > 1 && !is_product(word)) {
        Some(word) if !words().any(must_be) => {
            let column = text.find(word).map_or(0, |at| text[..at].chars().count());
            Err((
                column,
                format!("{word} could be one name or Singular's short form: name the variables with --variables"),
            ))
        }
        long => Ok(long.is_some()),
    }
}

/// The text with SymPy's `Poly(…)` or `Eq(…)` blanked, so that columns stay as they are, and the generators of a `Poly`.
pub fn unwrapped(text: &str) -> (String, Vec<String>) {
    let plain: String = token::plain_minus(text)
        .chars()
        .map(|c| {
            if c.is_control() {
                ' '
            } else if "·⋅×".contains(c) {
                '*'
            } else {
                c
            }
        })
        .collect();
    let plain = plain.trim_end().trim_end_matches(';');
    let Some((name, inner)) = plain.strip_suffix(')').and_then(|call| call.split_once('(')) else {
        return (plain.into(), Vec::new());
    };
    let mut depth = 0i64;
    let arguments: Vec<&str> = inner
        .split(|c| {
            depth += i64::from("([".contains(c)) - i64::from(")]".contains(c));
            c == ',' && depth == 0
        })
        .collect();
    let blank = " ".repeat(name.chars().count() + 1);
    match (name.trim(), &arguments[..]) {
        ("Eq", [left, right]) => (format!("{blank}{left}={right}"), Vec::new()),
        ("Poly", [value, rest @ ..]) => (
            format!("{blank}{value}"),
            rest.iter().filter(|name| !name.contains('=')).map(|name| name.trim().into()).collect(),
        ),
        _ => (plain.into(), Vec::new()),
    }
}

/// The terms of a polynomial, or those of the left side of an equation less those of the right.
pub fn parse(text: &str, given: &[String]) -> Result<Vec<Term>, Mistake> {
    let names = text.split(|c: char| !(c.is_alphanumeric() || "_.$".contains(c)) || raised(c).is_some());
    let names = names
        .map(|name| name.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.'))
        .filter(|_| given.is_empty());
    let mut letters: Vec<char> =
        names.chain(given.iter().map(String::as_str)).filter_map(|name| name.parse().ok()).collect();
    letters.sort_unstable();
    letters.dedup();
    let mut parser =
        Parser { given, characters: text.chars().collect(), at: 0, short: is_short(text, given, &letters)?, letters };
    let mut terms = parser.sum(0)?;
    if parser.eat("==") || parser.eat("=") {
        // In `f = x + y` the left side may be a name, or a third variable.
        if let [Term { negative: false, factors }] = &terms[..]
            && let [Factor { atom: Atom::Name(name), power: 1, column, .. }] = &factors[..]
            && !given.contains(name)
            && !["x", "y", "z"].contains(&name.as_str())
        {
            if given.is_empty() {
                return Err((
                    *column,
                    format!(
                        "{name} could be a variable or the name of the polynomial: name the variables with --variables"
                    ),
                ));
            }
            terms.clear();
        }
        let flips = !terms.is_empty();
        terms.extend(parser.sum(0)?.into_iter().map(|term| Term { negative: term.negative != flips, ..term }));
    }
    if parser.peek().is_some() { parser.expected("an operator") } else { Ok(terms) }
}
