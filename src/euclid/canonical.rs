//! The Minkowski basis whose keys are lexicographically least, and the number of bases that tie with it.
//!
//! Two bases that tie differ by an automorphism. Those that are found prune the search, as in McKay's labelling of
//! graphs, and the order of the group is a product of orbit sizes.

use super::lll;
use super::prefix::{Prefix, SMALL, combine};
use super::quadratic::QuadraticForm;
use crate::limits::MAX_NORMAL_DIM;
use crate::numbers::{Allowance, Int, Rows, Sublattice, Unmetered, elimination, matrix, memory, sort_by};
use crate::runtime::Budget;
use crate::status::{ErrorKind, Step};
use std::cmp::Ordering;
use std::collections::BTreeMap;

/// The coefficients of a vector in a reduced basis. Those past the rank are 0.
type Coefficients<const N: usize> = [i64; N];
type Square<const N: usize> = [Coefficients<N>; N];

/// The search has shorter arrays up to this rank. Benchmark: normal forms in `benches/c/routes.c`.
const LOW_RANK: usize = 8;

/// The least basis, and the bases that tie with it.
pub struct LeastBasis {
    pub rows: Rows,
    /// How many there are, with itself.
    pub count: u64,
    /// Its images under automorphisms that generate all. Those that fix its first rows generate all that do.
    pub images: Vec<Rows>,
}

/// What tells apart the vectors that could be the next row of a basis. It must not depend on the coordinates.
pub trait Keys {
    /// What the rows so far leave to know.
    type State;
    type Key: Ord;
    fn key(&self, state: &Self::State, h: &[i64], budget: &mut Budget) -> Step<Self::Key>;
    fn after(&self, state: &Self::State, h: &[i64]) -> Step<Self::State>;
}

fn small<const N: usize>(row: &[Int]) -> Step<Coefficients<N>> {
    let mut entries = [0; N];
    for (to, x) in entries.iter_mut().zip(row) {
        *to = x.to_i64().filter(|x| x.unsigned_abs() < SMALL as u64).ok_or(ErrorKind::Internal)?;
    }
    Ok(entries)
}

/// Classes of the children of a prefix. Each is named by its first member.
struct Orbits(Vec<usize>);

impl Orbits {
    fn first(&self, mut child: usize) -> usize {
        while self.0[child] != child {
            child = self.0[child];
        }
        child
    }

    fn join(&mut self, a: usize, b: usize) {
        let (first, other) = (self.first(a), self.first(b));
        for member in [a, b, first, other] {
            self.0[member] = first.min(other);
        }
    }
}

/// The search over all Minkowski bases, one row at each level.
struct Tree<'a, 'b, K: Keys, const N: usize> {
    form: &'a QuadraticForm,
    keys: &'a K,
    rank: usize,
    /// Vectors with their squares. A list of candidates is a list of places here.
    vectors: Vec<(Coefficients<N>, Int)>,
    /// The shortest vectors that extend each sublattice for which the list of its parent had none.
    extensions: BTreeMap<Sublattice, Vec<usize>>,
    /// The least square and key of each row so far, and a basis that has them all.
    least: Vec<(Int, K::Key)>,
    best: Option<Square<N>>,
    automorphisms: Vec<Square<N>>,
    orbit_sizes: [u64; N],
    allowance: Allowance,
    budget: &'a mut Budget<'b>,
}

impl<K: Keys, const N: usize> Tree<'_, '_, K, N> {
    fn long(&self, rows: &[Coefficients<N>]) -> Rows {
        rows.iter().map(|row| matrix::of_words(&row[..self.rank])).collect()
    }

    /// In up to three dimensions, the rows of every Minkowski basis have the coefficients 0 and ±1.
    fn first_list(&mut self) -> Step<Vec<usize>> {
        let (gram, rank) = (&self.form.gram, self.rank);
        let longest = (0..rank).map(|i| &gram[i][i]).max().ok_or(ErrorKind::Internal)?;
        for code in 1..=3i64.pow(rank as u32) / 2 * i64::from(rank <= 3) {
            let h = [1, 3, 9].map(|unit| Int::from((code + 13) / unit % 3 - 1));
            let square = self.form.value(&h[..rank], self.budget)?.num;
            if square <= *longest {
                let h: Coefficients<N> = small(&h)?;
                self.vectors.extend([(h, square.clone()), (h.map(|x| -x), square)]);
            }
        }
        Ok((0..self.vectors.len()).collect())
    }

    /// The places of all shortest vectors that could be the next row.
    fn shortest_extensions(&mut self, prefix: &Prefix<N>) -> Step<Vec<usize>> {
        let (rows, mut span) = (self.long(&prefix.rows[..self.rank]), Sublattice::zero(self.rank));
        self.budget.spend(4 * self.rank.pow(3) as u64)?;
        rows[..prefix.chosen].iter().for_each(|row| _ = span.add(row));
        if let Some(known) = self.extensions.get(&span) {
            return Ok(known.clone());
        }
        let reduced = lll::reduce(self.form.restricted(&rows, self.budget)?.gram, prefix.chosen, self.budget)?;
        let (rows, first) = (matrix::product(&reduced.rows, &rows), self.vectors.len());
        let (square, found) =
            QuadraticForm::new(reduced.gram, Int::ONE).shortest_extensions(prefix.chosen, self.budget)?;
        for coefficients in matrix::with_negatives(&found) {
            self.allowance.spend(memory::weight([&square]) + 16)?;
            memory::push(&mut self.vectors, (small(&matrix::combine(&coefficients, &rows))?, square.clone()))?;
        }
        self.allowance.spend(4096)?;
        Ok(self.extensions.entry(span).or_insert((first..self.vectors.len()).collect()).clone())
    }

    /// The vectors of the list that have the least key, in order, unless an earlier basis has a lower one.
    fn children(&mut self, k: usize, list: &[usize], state: &K::State) -> Step<Vec<Coefficients<N>>> {
        let square = list.iter().map(|&i| &self.vectors[i].1).min().ok_or(ErrorKind::Internal)?;
        let mut children = Vec::new();
        for (h, _) in list.iter().map(|&i| &self.vectors[i]).filter(|(_, own)| own == square) {
            let key = (square.clone(), self.keys.key(state, &h[..self.rank], self.budget)?);
            match self.least.get(k).map_or(Ordering::Less, |least| key.cmp(least)) {
                Ordering::Greater => continue,
                Ordering::Equal => {}
                Ordering::Less => {
                    self.least.truncate(k);
                    self.least.push(key);
                    self.best = None;
                    children.clear();
                }
            }
            children.push(*h);
        }
        sort_by(&mut children, &Ord::cmp)?;
        Ok(children)
    }

    /// Keeps a whole basis, or the automorphism that takes the best one to it. It gives the first row in which the
    /// two differ: all below that row repeats what has been seen.
    #[inline(never)]
    fn arrive(&mut self, rows: &Square<N>) -> Step<usize> {
        let Some(best) = self.best else {
            self.best = Some(*rows);
            return Ok(self.rank);
        };
        let (inverse, _) =
            elimination::inverse(&self.long(&best[..self.rank]), &mut Unmetered)?.ok_or(ErrorKind::Internal)?;
        let mut automorphism = [[0; N]; N];
        for (to, row) in automorphism.iter_mut().zip(&inverse) {
            *to = combine(&small(row)?, rows);
        }
        memory::push(&mut self.automorphisms, automorphism)?;
        (0..self.rank).find(|&k| best[k] != rows[k]).ok_or(ErrorKind::Internal)
    }

    /// Searches below a prefix, and gives the row at which the search goes on.
    ///
    /// `above` holds all shortest vectors that extend the prefix, or none that does.
    fn descend(&mut self, prefix: &Prefix<N>, above: &[usize], state: &K::State) -> Step<usize> {
        let (k, rank) = (prefix.chosen, self.rank);
        self.budget.spend((64 + above.len() * rank * (rank - k)) as u64)?;
        let mut list: Vec<usize> =
            above.iter().copied().filter(|&i| prefix.is_extended_by(&self.vectors[i].0)).collect();
        if list.is_empty() {
            list = self.shortest_extensions(prefix)?;
        }
        let children = self.children(k, &list, state)?;
        let (mut orbits, mut applied) = (Orbits((0..children.len()).collect()), 0);
        for (place, h) in children.iter().enumerate() {
            if orbits.first(place) < place {
                continue;
            }
            // A host's stack may be small, and each level of this search has a prefix.
            let mut next = Box::new(prefix.clone());
            next.push(h).ok_or(ErrorKind::Internal)?;
            let resumed = if k + 1 == rank {
                self.arrive(&next.rows)
            } else {
                self.descend(&next, &list, &self.keys.after(state, &h[..rank])?)
            }?;
            if resumed < k {
                return Ok(resumed);
            }
            let fresh = &self.automorphisms[std::mem::replace(&mut applied, self.automorphisms.len())..];
            for map in fresh.iter().filter(|map| prefix.rows[..k].iter().all(|row| combine(row, &map[..rank]) == *row))
            {
                self.budget.spend((children.len() * rank * rank) as u64)?;
                for (from, h) in children.iter().enumerate() {
                    orbits.join(
                        from,
                        children.binary_search(&combine(h, &map[..rank])).map_err(|_| ErrorKind::Internal)?,
                    );
                }
            }
        }
        let own = self
            .best
            .as_ref()
            .filter(|best| best[..k] == prefix.rows[..k])
            .and_then(|best| children.binary_search(&best[k]).ok());
        if let Some(place) = own {
            self.orbit_sizes[k] =
                (0..children.len()).filter(|&other| orbits.first(other) == orbits.first(place)).count() as u64;
        }
        Ok(rank)
    }
}

fn search<K: Keys, const N: usize>(
    form: &QuadraticForm,
    keys: &K,
    start: &K::State,
    budget: &mut Budget,
) -> Step<LeastBasis> {
    let rank = form.gram.len();
    let mut tree = Tree::<K, N> {
        form,
        keys,
        rank,
        vectors: Vec::with_capacity(26),
        extensions: BTreeMap::new(),
        least: Vec::with_capacity(rank),
        best: None,
        automorphisms: Vec::new(),
        orbit_sizes: [1; N],
        allowance: Allowance::default(),
        budget,
    };
    let list = tree.first_list()?;
    tree.descend(&Prefix::empty(rank), &list, start)?;
    let best = &tree.best.as_ref().ok_or(ErrorKind::Internal)?[..rank];
    let image =
        |map: &Square<N>| best.iter().map(|row| matrix::of_words(&combine(row, &map[..rank])[..rank])).collect();
    let images = tree.automorphisms.iter().map(image).collect();
    // The largest finite group of integer matrices of rank 16 has 2^16 · 16! members, which is below 2^61.
    Ok(LeastBasis { rows: tree.long(best), count: tree.orbit_sizes.iter().product(), images })
}

/// The least Minkowski basis of an LLL-reduced form.
pub fn least_basis<K: Keys>(form: &QuadraticForm, keys: &K, start: &K::State, budget: &mut Budget) -> Step<LeastBasis> {
    if form.gram.len() <= LOW_RANK {
        search::<K, LOW_RANK>(form, keys, start, budget)
    } else {
        search::<K, MAX_NORMAL_DIM>(form, keys, start, budget)
    }
}
