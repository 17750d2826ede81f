//! Dijkstra's search over the slacks of the edges, one variable at a time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use igitur_numbers::Delta;

use crate::Differences;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Direction {
    #[default]
    Forward,
    Backward,
}

#[derive(Clone, Default)]
struct Mark {
    search: u64,
    distance: Delta,
    via: Option<usize>,
    is_settled: bool,
}

#[derive(Default)]
pub(crate) struct Search {
    direction: Direction,
    number: u64,
    marks: Vec<Mark>,
    frontier: BinaryHeap<Reverse<(Delta, usize)>>,
    settled: Vec<usize>,
    pub work: usize,
}

impl Search {
    pub fn start<R>(&mut self, graph: &Differences<R>, from: usize, direction: Direction) {
        (self.direction, self.number) = (direction, self.number + 1);
        self.marks.resize(graph.values.len(), Mark::default());
        self.frontier.clear();
        self.settled.clear();
        self.reach(from, Delta::ZERO, None);
    }

    fn reach(&mut self, var: usize, distance: Delta, via: Option<usize>) {
        self.frontier.push(Reverse((distance.clone(), var)));
        self.marks[var] = Mark { search: self.number, distance, via, is_settled: false };
    }

    /// Fixes the distance of the nearest variable that has none. Paths as long as `horizon` are not followed.
    pub fn settle<R: Clone>(&mut self, graph: &Differences<R>, horizon: Option<&Delta>) -> Option<usize> {
        let (distance, var) = std::iter::from_fn(|| self.frontier.pop())
            .map(|next| next.0)
            .find(|next| !self.marks[next.1].is_settled)?;
        self.marks[var].is_settled = true;
        self.settled.push(var);
        let edges = &graph.adjacent[self.direction as usize][var];
        self.work += 4 + edges.len();
        for &at in edges {
            let (edge, next) = (&graph.edges[at], graph.edges[at].ends[1 - self.direction as usize]);
            let mark = Some(&self.marks[next]).filter(|mark| mark.search == self.number);
            if mark.is_some_and(|mark| mark.is_settled) {
                continue;
            }
            let further = graph.slack(edge.ends[1], edge.ends[0], &edge.weight) + &distance;
            if mark.map(|mark| &mark.distance).or(horizon).is_none_or(|limit| further < *limit) {
                self.reach(next, further, Some(at));
            }
        }
        Some(var)
    }

    #[inline]
    pub fn distance(&self, var: usize) -> Option<&Delta> {
        Some(&self.marks[var]).filter(|mark| mark.search == self.number && mark.is_settled).map(|mark| &mark.distance)
    }

    pub fn settled(&self) -> impl Iterator<Item = (usize, &Delta)> {
        self.settled.iter().map(|&var| (var, &self.marks[var].distance))
    }

    /// The reasons of the edges between the start and a settled variable.
    pub fn path<R: Clone>(&self, graph: &Differences<R>, var: usize) -> impl Iterator<Item = R> {
        let edges = std::iter::successors(self.marks[var].via, |&at| {
            self.marks[graph.edges[at].ends[self.direction as usize]].via
        });
        edges.map(|at| graph.edges[at].reason.clone())
    }
}
