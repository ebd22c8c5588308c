//! Where the parts of a diagram go, in pixels. The crate dagre does the work.

use dagre::graph::{Graph, GraphOptions};
use dagre::layout::types::LabelPos;
use dagre::{EdgeLabel, LayoutOptions, NodeLabel, RankDir};
use unicode_width::UnicodeWidthStr;

use super::{Diagram, Edge, Node, Shape};

/// Of a monospace font of 13 pixels, with a little to spare.
const COLUMN_WIDTH: f64 = 8.0;
pub const LINE_HEIGHT: f64 = 16.0;
/// How far a loop stands out from its state.
const LOOP_SIZE: f64 = 26.0;
/// A diagram that is wider than this from left to right is drawn from top to bottom.
const WIDEST: f64 = 900.0;

#[derive(Clone, Copy, Default)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

#[derive(Clone, Copy)]
pub struct Area {
    pub centre: Point,
    pub size: Point,
}

pub struct Placement {
    pub nodes: Vec<Area>,
    pub edges: Vec<Route>,
    /// The corners of the box around everything.
    pub least: Point,
    pub most: Point,
}

pub struct Route {
    /// The control points of a curve, from one outline to the other.
    pub points: Vec<Point>,
    pub label: Area,
}

pub fn place(diagram: &Diagram) -> Option<Placement> {
    // No diagram of many nodes is narrow, so it is not laid out twice.
    let across = (diagram.nodes.len() <= 40).then(|| place_towards(diagram, RankDir::LR)).flatten();
    let fitting = across.filter(|placement| placement.most.x - placement.least.x <= WIDEST);
    fitting.or_else(|| place_towards(diagram, RankDir::TB))
}

pub fn text_width(text: &str) -> f64 {
    text.width() as f64 * COLUMN_WIDTH
}

pub fn node_size(node: &Node) -> Point {
    match node.shape {
        Shape::Start => Point { x: 12.0, y: 12.0 },
        Shape::Choice => Point { x: 24.0, y: 24.0 },
        Shape::Linear | Shape::MayStop => {
            Point { x: text_width(&node.label).max(24.0) + 24.0, y: 34.0 }
        }
        Shape::Shared | Shape::End => {
            Point { x: text_width(&node.label).max(24.0) + 32.0, y: 34.0 }
        }
    }
}

fn label_size(edge: &Edge) -> Point {
    let widest = edge.labels.iter().map(|label| text_width(label)).fold(0.0, f64::max);
    Point { x: widest + 4.0, y: edge.labels.len() as f64 * LINE_HEIGHT }
}

fn place_towards(diagram: &Diagram, rankdir: RankDir) -> Option<Placement> {
    let is_across = rankdir == RankDir::LR;
    let mut graph =
        Graph::with_options(GraphOptions { directed: true, multigraph: true, compound: true });
    let sizes: Vec<Point> = diagram.nodes.iter().map(node_size).collect();
    // dagre leaves too little room for a loop's label, so a state is given to it as large as the
    // state with a loop on both sides.
    let mut claims = sizes.clone();
    for edge in diagram.edges.iter().filter(|edge| edge.from == edge.to) {
        let label = label_size(edge);
        let claim = &mut claims[edge.from];
        *claim = if is_across {
            Point { x: claim.x.max(label.x), y: claim.y + 2.0 * (LOOP_SIZE + label.y) }
        } else {
            Point { x: claim.x + 2.0 * (LOOP_SIZE + label.x), y: claim.y.max(label.y) }
        };
    }
    for (number, claim) in claims.iter().enumerate() {
        let label = NodeLabel { width: claim.x, height: claim.y, ..NodeLabel::default() };
        graph.set_node(format!("n{number}"), Some(label));
    }
    let key = |number: usize, edge: &Edge| {
        (format!("n{}", edge.from), format!("n{}", edge.to), number.to_string())
    };
    for (number, edge) in diagram.edges.iter().enumerate().filter(|(_, edge)| edge.from != edge.to)
    {
        let Point { x: width, y: height } = label_size(edge);
        let (from, to, name) = key(number, edge);
        // The calls that succeed are kept straighter than the failures.
        let weight = if edge.is_failure { 1 } else { 3 };
        let label =
            EdgeLabel { width, height, weight, labelpos: LabelPos::Center, ..EdgeLabel::default() };
        graph.set_edge(from, to, Some(label), Some(&name));
    }
    let options = LayoutOptions {
        rankdir,
        nodesep: 30.0,
        edgesep: 16.0,
        ranksep: 44.0,
        ..LayoutOptions::default()
    };
    dagre::layout(&mut graph, Some(options));

    let area = |(number, &size)| {
        let node = graph.node(&format!("n{number}"))?;
        Some(Area { centre: Point { x: node.x?, y: node.y? }, size })
    };
    let nodes: Vec<Area> = sizes.iter().enumerate().map(area).collect::<Option<_>>()?;
    let route = |(number, edge): (usize, &Edge)| {
        let size = label_size(edge);
        if edge.from == edge.to {
            return Some(self_loop(nodes[edge.from], size, is_across));
        }
        let (from, to, name) = key(number, edge);
        let placed = graph.edge(&from, &to, Some(&name))?;
        let mut points: Vec<Point> =
            placed.points.iter().map(|point| Point { x: point.x, y: point.y }).collect();
        let last = points.len().checked_sub(1).filter(|&last| last >= 2)?;
        points[0] = outline(nodes[edge.from], diagram.nodes[edge.from].shape, points[1]);
        points[last] = outline(nodes[edge.to], diagram.nodes[edge.to].shape, points[last - 1]);
        let centre = placed.x.zip(placed.y).map_or(points[last / 2], |(x, y)| Point { x, y });
        Some(Route { points, label: Area { centre, size } })
    };
    let edges: Vec<Route> = diagram.edges.iter().enumerate().map(route).collect::<Option<_>>()?;

    let areas = nodes.iter().chain(edges.iter().map(|route| &route.label));
    let corners =
        areas.flat_map(|area| [-0.5, 0.5].map(|share| area.centre.plus(area.size, share)));
    let points: Vec<Point> =
        corners.chain(edges.iter().flat_map(|route| route.points.clone())).collect();
    let extreme = |pick: fn(f64, f64) -> f64| {
        points.iter().copied().reduce(|a, b| Point { x: pick(a.x, b.x), y: pick(a.y, b.y) })
    };
    Some(Placement { least: extreme(f64::min)?, most: extreme(f64::max)?, nodes, edges })
}

/// Above the state, or to its right.
fn self_loop(state: Area, label: Point, is_above: bool) -> Route {
    let up = Point { x: 0.0, y: -1.0 };
    let right = Point { x: 1.0, y: 0.0 };
    let (outwards, sideways, radius, label_radius) = match is_above {
        true => (up, right, state.size.y / 2.0, label.y / 2.0),
        false => (right, up, state.size.x / 2.0, label.x / 2.0),
    };
    let at = |out: f64, side: f64| state.centre.plus(outwards, radius + out).plus(sideways, side);
    let points =
        vec![at(0.0, -7.0), at(LOOP_SIZE - 3.0, -15.0), at(LOOP_SIZE - 3.0, 15.0), at(0.0, 7.0)];
    Route { points, label: Area { centre: at(LOOP_SIZE + label_radius, 0.0), size: label } }
}

/// Where the line from a node's centre to `towards` leaves its outline.
fn outline(area: Area, shape: Shape, towards: Point) -> Point {
    let direction = towards.plus(area.centre, -1.0);
    let half = Point::default().plus(area.size, 0.5);
    let is_inside = |share: f64| {
        let x = (direction.x * share).abs();
        let y = (direction.y * share).abs();
        match shape {
            Shape::Choice => x / half.x + y / half.y <= 1.0,
            Shape::Linear | Shape::MayStop => x <= half.x && y <= half.y,
            Shape::Start | Shape::Shared | Shape::End => {
                (x - half.x + half.y).max(0.0).hypot(y) <= half.y
            }
        }
    };
    let halvings = (1..16).map(|power| 0.5_f64.powi(power));
    let share = halvings
        .fold(0.0, |share, step| if is_inside(share + step) { share + step } else { share });
    area.centre.plus(direction, share)
}

impl Point {
    pub fn plus(self, other: Point, times: f64) -> Point {
        Point { x: self.x + other.x * times, y: self.y + other.y * times }
    }
}
