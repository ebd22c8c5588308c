//! SVG: the classes one below another, and then a legend.

use std::fmt::{self, Display};

use super::placement::{self, Area, LINE_HEIGHT, Placement, Point, text_width};
use super::{Diagram, FAILURE_INK, INK, Shape};

/// Laying out a class takes more than quadratic time in its arrows.
pub const MOST_ARROWS: usize = 400;
const MARGIN: f64 = 16.0;
const FAINT_INK: &str = "#59636e";

/// The picture, or else a diagram that is too large to lay out.
pub fn draw(diagrams: &[Diagram]) -> Result<String, &Diagram> {
    let mut picture = Picture { lines: Vec::new(), size: Point { x: 0.0, y: MARGIN } };
    for diagram in diagrams {
        let placement = (diagram.edges.len() <= MOST_ARROWS).then(|| placement::place(diagram));
        picture.diagram(diagram, &placement.flatten().ok_or(diagram)?);
    }
    picture.legend(diagrams);
    let width = (picture.size.x + 2.0 * MARGIN).ceil();
    let height = picture.size.y.ceil();
    let head = |id, ink| {
        format!(
            "<marker id=\"{id}\" viewBox=\"0 0 10 10\" refX=\"9\" refY=\"5\" markerWidth=\"7\" \
             markerHeight=\"7\" orient=\"auto\"><path d=\"M0,1 L10,5 L0,9 z\" fill=\"{ink}\"/></marker>"
        )
    };
    Ok(format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"monospace\" font-size=\"13\" \
         text-anchor=\"middle\" stroke-width=\"1.2\">\n\
         <defs>\n{}\n{}\n</defs>\n<rect width=\"100%\" height=\"100%\" fill=\"#ffffff\"/>\n{}\n</svg>\n",
        head("call", INK),
        head("failure", FAILURE_INK),
        picture.lines.join("\n")
    ))
}

struct Picture {
    lines: Vec<String>,
    /// The width inside the margins, and the height so far.
    size: Point,
}

impl Picture {
    fn diagram(&mut self, diagram: &Diagram, placement: &Placement) {
        let title = escaped(&diagram.title);
        let mut baseline = self.size.y + 12.0;
        self.lines.push(format!(
            "<text x=\"{MARGIN}\" y=\"{baseline:.1}\" text-anchor=\"start\" font-weight=\"bold\" fill=\"{INK}\">{title}</text>"
        ));
        for note in &diagram.notes {
            baseline += LINE_HEIGHT;
            self.lines.push(format!(
                "<text x=\"{MARGIN}\" y=\"{baseline:.1}\" text-anchor=\"start\" fill=\"{FAINT_INK}\">{}</text>",
                escaped(note)
            ));
            self.size.x = self.size.x.max(text_width(note));
        }
        let corner = Point { x: MARGIN, y: baseline + 12.0 };
        self.lines
            .push(format!("<g transform=\"translate({})\">", corner.plus(placement.least, -1.0)));
        let edges = || diagram.edges.iter().zip(&placement.edges);
        for (edge, route) in edges() {
            let look = match edge.is_failure {
                true => format!(
                    "stroke=\"{FAILURE_INK}\" stroke-dasharray=\"5 3\" marker-end=\"url(#failure)\""
                ),
                false => format!("stroke=\"{INK}\" marker-end=\"url(#call)\""),
            };
            self.lines.push(format!("<path d=\"{}\" fill=\"none\" {look}/>", curve(&route.points)));
        }
        for (edge, route) in edges().filter(|(edge, _)| !edge.labels.is_empty()) {
            self.rectangle(route.label, 0.0, "fill=\"#ffffff\"");
            self.text(
                route.label.centre,
                &edge.labels,
                if edge.is_failure { FAILURE_INK } else { INK },
            );
        }
        for (node, &area) in diagram.nodes.iter().zip(&placement.nodes) {
            self.shape(node.shape, area);
            if !node.label.is_empty() {
                self.text(area.centre, &[&node.label], INK);
            }
        }
        self.lines.push("</g>".to_owned());
        let size = placement.most.plus(placement.least, -1.0);
        let width = self.size.x.max(size.x).max(text_width(&diagram.title));
        self.size = Point { x: width, y: corner.y + size.y + 1.5 * MARGIN };
    }

    fn legend(&mut self, diagrams: &[Diagram]) {
        let is_used = |shape: &Shape| {
            diagrams.iter().flat_map(|it| &it.nodes).any(|node| node.shape == *shape)
        };
        let mut x = MARGIN;
        let y = self.size.y + 8.0;
        for shape in Shape::STATES.into_iter().filter(is_used) {
            let name = if shape == Shape::MayStop { "may stop" } else { shape.name() };
            self.shape(
                shape,
                Area { centre: Point { x: x + 13.0, y }, size: Point { x: 26.0, y: 16.0 } },
            );
            self.text(Point { x: x + 32.0 + text_width(name) / 2.0, y }, &[name], FAINT_INK);
            x += 32.0 + text_width(name) + MARGIN;
        }
        self.size = Point { x: self.size.x.max(x - 2.0 * MARGIN), y: y + 8.0 + MARGIN };
    }

    /// A state in which an owner may stop has two outlines, and a shared one is round.
    fn shape(&mut self, shape: Shape, area: Area) {
        let look = format!("fill=\"{}\" stroke=\"{INK}\"", shape.fill());
        if shape == Shape::Choice {
            let corner = |(x, y)| area.centre.plus(Point { x, y }, area.size.x / 2.0).to_string();
            let corners = [(-1.0, 0.0), (0.0, -1.0), (1.0, 0.0), (0.0, 1.0)].map(corner).join(" ");
            return self.lines.push(format!("<polygon points=\"{corners}\" {look}/>"));
        }
        let outlines = if matches!(shape, Shape::Start | Shape::Linear) { 1 } else { 2 };
        for inset in [0.0, 6.0].into_iter().take(outlines) {
            let size = area.size.plus(Point { x: inset, y: inset }, -1.0);
            let is_square = matches!(shape, Shape::Linear | Shape::MayStop);
            self.rectangle(
                Area { size, ..area },
                if is_square { 2.0 } else { size.y / 2.0 },
                &look,
            );
        }
    }

    fn rectangle(&mut self, Area { centre, size }: Area, radius: f64, look: &str) {
        let Point { x, y } = centre.plus(size, -0.5);
        let Point { x: width, y: height } = size;
        self.lines.push(format!(
            "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width}\" height=\"{height}\" rx=\"{radius}\" {look}/>"
        ));
    }

    fn text(&mut self, Point { x, y }: Point, lines: &[impl AsRef<str>], ink: &str) {
        let first_baseline = y + 4.5 - (lines.len() - 1) as f64 * LINE_HEIGHT / 2.0;
        for (number, line) in lines.iter().enumerate() {
            let y = first_baseline + number as f64 * LINE_HEIGHT;
            let line = escaped(line.as_ref());
            self.lines
                .push(format!("<text x=\"{x:.1}\" y=\"{y:.1}\" fill=\"{ink}\">{line}</text>"));
        }
    }
}

/// A path through the first and last points, which rounds the corners at the others.
fn curve(points: &[Point]) -> String {
    const WIDEST_BEND: f64 = 24.0;
    let mut path = format!("M{}", points[0]);
    for corner in points.windows(3) {
        let [before, after] = [corner[0], corner[2]].map(|neighbour| {
            let leg = neighbour.plus(corner[1], -1.0);
            corner[1].plus(leg, (WIDEST_BEND / leg.x.hypot(leg.y)).min(0.5))
        });
        path += &format!(" L{before} Q{} {after}", corner[1]);
    }
    path + &format!(" L{}", points[points.len() - 1])
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

impl Display for Point {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{:.1},{:.1}", self.x, self.y)
    }
}
