//! What a study's page is about, which point answers it, and the points worth setting against that.

use super::{Case, Findings, Point};
use crate::presentation::{Dimension, Variable};

pub(super) struct Question<'a> {
    pub about: Dimension,
    /// The case that the opening speaks of, unless it is about codes or noise.
    pub case: &'a Case,
    /// All that are compared.
    pub points: Vec<&'a Point>,
    /// The best of those for which `about` changes something.
    pub winner: &'a Point,
}

/// A point, and the dimension on which it was chosen to differ from the winner.
pub(super) struct Rival<'a> {
    pub point: &'a Point,
    pub on: Dimension,
}

impl Point {
    pub(super) fn depends_on(&self, dimension: &Dimension) -> bool {
        !matches!(dimension, Dimension::Axis(key) if self.screening.idle_axes.contains(key))
    }

    pub(super) fn speculates(&self) -> bool {
        self.timing().pes.speculative > 0
    }
}

impl Findings {
    /// The dimensions that have several values, and change something.
    pub(super) fn find_varied(&self) -> Vec<Dimension> {
        let varies = |dimension: &Dimension| {
            let mut live = self.shown_points().filter(|point| point.depends_on(dimension));
            let first = live.next().map(|point| point.value(dimension));
            live.any(|point| Some(point.value(dimension)) != first)
        };
        let mut all = Dimension::all(&self.page.noise, &self.axes);
        all.retain(varies);
        all
    }

    pub(super) fn is_varied(&self, dimension: &Dimension) -> bool {
        self.varied.contains(dimension)
    }

    /// The designer's choices, from the likeliest to be a study's question.
    pub(super) fn choices(&self) -> impl Iterator<Item = Dimension> {
        self.axes
            .iter()
            .cloned()
            .map(Dimension::Axis)
            .chain([Dimension::Model, Dimension::Schedule])
    }

    pub(super) fn question(&self) -> Question<'_> {
        let plotted = self.page.plots.first().and_then(|plot| match &plot.x {
            Variable::Dimension(dimension) if dimension.is_of_design() => Some(dimension.clone()),
            _ => None,
        });
        let asked = self.page.about.clone().into_iter().chain(plotted);
        let mut likely =
            asked.chain(self.choices()).chain([self.page.noise.clone(), Dimension::Code]);
        let about =
            likely.find(|dimension| self.is_varied(dimension)).unwrap_or(Dimension::Schedule);
        let has_an_answer = |case: &&Case| case.best().is_some();
        let case = self.leading_cases().find(has_an_answer).unwrap_or(&self.cases[0]);
        let cases: Vec<&Case> = match about {
            Dimension::Code => self.leading_cases().collect(),
            _ if about.is_of_design() => vec![case],
            _ => self
                .cases
                .iter()
                .filter(|other| other.points[0].code == case.points[0].code)
                .collect(),
        };
        let points: Vec<&Point> = cases.into_iter().flat_map(Case::shown_points).collect();
        let winner = self.best_along(&points, &about);
        Question { about, case, points, winner }
    }

    /// The best of `points`: of those that depend on `dimension`, if one of them qualifies.
    pub(super) fn best_along<'a>(&self, points: &[&'a Point], dimension: &Dimension) -> &'a Point {
        let live = points.iter().copied().filter(|point| point.depends_on(dimension));
        let best = self.foremost(live, Point::fair).filter(|point| self.could_win(point));
        best.or(self.foremost(points.iter().copied(), Point::fair)).expect("a case has points")
    }

    pub(super) fn could_win(&self, point: &Point) -> bool {
        self.goal.qualifies(point.fair()) && !point.screening.has_too_many_errors
    }

    /// The best point at each other value of `dimension`. Along an axis, they keep the winner's
    /// model and schedule.
    pub(super) fn alternatives<'a>(
        &self,
        question: &Question<'a>,
        dimension: &Dimension,
    ) -> Vec<&'a Point> {
        let Question { points, winner, .. } = question;
        let kept: &[Dimension] = match dimension {
            Dimension::Schedule | Dimension::Model => &[],
            _ => &[Dimension::Schedule, Dimension::Model],
        };
        let is_alike =
            |point: &&Point| kept.iter().all(|kept| point.value(kept) == winner.value(kept));
        let others = points.iter().copied().filter(is_alike).filter(|point| {
            self.goal.admits(point.fair()) && point.value(dimension) != winner.value(dimension)
        });
        let others: Vec<&Point> = others.filter(|_| winner.depends_on(dimension)).collect();
        let groups = super::grouped(&others, std::slice::from_ref(dimension)).into_iter();
        groups.filter_map(|group| self.foremost(group, Point::fair)).collect()
    }

    /// The most telling come first.
    pub(super) fn rivals<'a>(&self, question: &Question<'a>) -> Vec<Rival<'a>> {
        let on = |dimension: &Dimension| -> Vec<Rival<'a>> {
            let points = self.rivals_on(question, dimension).into_iter();
            points.map(|point| Rival { point, on: dimension.clone() }).collect()
        };
        let mut own = on(&question.about).into_iter();
        let others = self.choices().filter(|dimension| *dimension != question.about);
        let (axes, names): (Vec<Rival<'a>>, Vec<Rival<'a>>) = others
            .filter_map(|dimension| on(&dimension).into_iter().next())
            .partition(|rival| matches!(rival.on, Dimension::Axis(_)));
        // A study that does not say what it is about is about all its axes.
        let mut rivals: Vec<Rival<'a>> =
            own.by_ref().take(1 + usize::from(self.page.about.is_some())).collect();
        rivals.extend(axes.into_iter().chain(own).chain(names));
        if let Some(point) = self.spoiler(question) {
            rivals.retain(|rival| rival.point.design() != point.design());
            let on = self
                .choices()
                .filter(|choice| point.value(choice) != question.winner.value(choice))
                .last();
            rivals.insert(
                rivals.len().min(1),
                Rival { point, on: on.unwrap_or(Dimension::Schedule) },
            );
        }
        rivals
    }

    /// A point that beats the winner, but fails too often or does not depend on what was asked.
    fn spoiler<'a>(&self, Question { points, winner, .. }: &Question<'a>) -> Option<&'a Point> {
        let cost = |point: &Point| self.goal.objective.cost(point.fair()).unwrap_or(f64::INFINITY);
        let qualified = points.iter().copied().filter(|point| self.goal.qualifies(point.fair()));
        qualified
            .filter(|point| cost(point) < cost(winner))
            .min_by(|a, b| cost(a).total_cmp(&cost(b)))
    }

    fn rivals_on<'a>(&self, question: &Question<'a>, dimension: &Dimension) -> Vec<&'a Point> {
        let (winner, mut others) = (question.winner, self.alternatives(question, dimension));
        let number = |point: &Point| point.value(dimension).as_f64();
        let best = |wanted: &dyn Fn(&Point) -> bool| {
            self.foremost(others.iter().copied().filter(|point| wanted(point)), Point::fair)
        };
        if *dimension == Dimension::Schedule {
            let is_plain =
                |point: &Point| point.timing().cycles.upper_bound == point.timing().cycles.min;
            let other_kind = best(&|point| point.speculates() != winner.speculates());
            let (next, plain) = (best(&|_| true), best(&is_plain));
            let order = if question.about == *dimension {
                [next, other_kind, plain]
            } else {
                [other_kind, plain, next]
            };
            let mut rivals: Vec<&Point> = order.into_iter().flatten().collect();
            rivals.dedup_by_key(|point| &point.whole.schedule);
            return rivals;
        }
        if number(winner).is_none() || others.iter().any(|point| number(point).is_none()) {
            let next = best(&|_| true);
            let after = best(&|point| {
                next.is_some_and(|next| next.value(dimension) != point.value(dimension))
            });
            return next.into_iter().chain(after).collect();
        }
        others.sort_by(|a, b| {
            number(a).unwrap_or_default().total_cmp(&number(b).unwrap_or_default())
        });
        let (below, above) =
            others.split_at(others.partition_point(|point| number(point) < number(winner)));
        // Outward from the winner: its neighbour if a limit rules that out, and else the far end.
        let telling = |outward: Vec<&'a Point>| match outward.first() {
            Some(next) if !self.could_win(next) => Some(*next),
            _ => outward.into_iter().rfind(|point| self.could_win(point)),
        };
        let mut sides: Vec<&Point> = [above.to_vec(), below.iter().rev().copied().collect()]
            .into_iter()
            .filter_map(telling)
            .collect();
        sides.sort_by_key(|point| self.could_win(point));
        sides
    }
}
