//! The graph of the configurations that exploring has found, with what each has printed.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::config::ThreadName;

pub type NodeId = u32;
/// Equal for equal texts, however they were printed.
pub type OutputId = u32;

pub struct Space {
    origins: Vec<Origin>,
    /// Whether all of a node's edges are known. An end is never expanded.
    expanded: Vec<bool>,
    abandoned: Vec<NodeId>,
    edges: Vec<(NodeId, NodeId)>,
    outputs: Vec<Output>,
    outputs_by_hash: HashMap<u128, OutputId>,
    pieces: String,
}

/// How a node was first reached.
#[derive(Clone, Copy)]
pub struct Origin {
    pub parent: NodeId,
    pub thread: ThreadName,
    pub output: OutputId,
}

struct Output {
    before: OutputId,
    piece: Range<usize>,
    length: usize,
    /// FNV-1a of the whole text, which can be carried on piece by piece.
    hash: u128,
}

const NO_OUTPUT: OutputId = 0;
const FNV_BASIS: u128 = 0x6c62272e_07bb0142_62b82175_6295c58d;
const FNV_PRIME: u128 = (1 << 88) + 0x13b;

impl Space {
    pub const START: NodeId = 0;

    pub fn new() -> Self {
        Self {
            origins: vec![Origin { parent: Self::START, thread: 0, output: NO_OUTPUT }],
            expanded: vec![false],
            abandoned: Vec::new(),
            edges: Vec::new(),
            outputs: vec![Output { before: NO_OUTPUT, piece: 0..0, length: 0, hash: FNV_BASIS }],
            outputs_by_hash: HashMap::new(),
            pieces: String::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.origins.len()
    }

    pub fn add_node(&mut self, origin: Origin) -> NodeId {
        self.origins.push(origin);
        self.expanded.push(false);
        self.origins.len() as NodeId - 1
    }

    pub fn add_edge(&mut self, from: NodeId, to: NodeId) {
        self.edges.push((from, to));
    }

    /// A way out of `node` was not followed, so for all that is known it leads to an end.
    pub fn mark_abandoned(&mut self, node: NodeId) {
        self.abandoned.push(node);
    }

    pub fn mark_expanded(&mut self, node: NodeId) {
        self.expanded[node as usize] = true;
    }

    /// The threads that were chosen on the first way to `node`.
    pub fn way_to(&self, mut node: NodeId) -> Vec<ThreadName> {
        let mut way = Vec::new();
        while node != Self::START {
            way.push(self.origins[node as usize].thread);
            node = self.origins[node as usize].parent;
        }
        way.reverse();
        way
    }

    /// The nodes from which no end can be reached and nothing more is printed: for each output, the first.
    pub fn endless(&mut self) -> Vec<NodeId> {
        self.edges.sort_unstable_by_key(|&(_, to)| to);
        let output = |node: NodeId| self.origins[node as usize].output;
        let nodes = 0..self.len() as NodeId;
        let open = nodes.clone().filter(|&node| !self.expanded[node as usize]);
        let printing = self.edges.iter().filter(|&&(from, to)| output(from) != output(to));
        let mut pending: Vec<NodeId> = open.chain(printing.map(|&(from, _)| from)).collect();
        pending.extend(&self.abandoned);
        let mut gets_on = vec![false; self.len()];
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut gets_on[node as usize], true) {
                let into = &self.edges[self.edges.partition_point(|&(_, to)| to < node)..];
                pending.extend(into.iter().take_while(|edge| edge.1 == node).map(|edge| edge.0));
            }
        }
        // The start is left out because its threads have yet to reach the place where they are stuck.
        let mut outputs = HashSet::new();
        nodes
            .skip(1)
            .filter(|&node| !gets_on[node as usize] && outputs.insert(output(node)))
            .collect()
    }

    pub fn output_after(&mut self, node: NodeId, printed: &str) -> OutputId {
        let before = self.origins[node as usize].output;
        if printed.is_empty() {
            return before;
        }
        let mix = |hash: u128, byte: u8| (hash ^ u128::from(byte)).wrapping_mul(FNV_PRIME);
        let hash = printed.bytes().fold(self.outputs[before as usize].hash, mix);
        *self.outputs_by_hash.entry(hash).or_insert_with(|| {
            let start = self.pieces.len();
            self.pieces.push_str(printed);
            let length = self.outputs[before as usize].length + printed.len();
            self.outputs.push(Output { before, piece: start..self.pieces.len(), length, hash });
            self.outputs.len() as OutputId - 1
        })
    }

    /// The length of a node's output.
    pub fn printed(&self, node: NodeId) -> usize {
        self.outputs[self.origins[node as usize].output as usize].length
    }

    pub fn output(&self, node: NodeId) -> String {
        let mut pieces = Vec::new();
        let mut id = self.origins[node as usize].output;
        while id != NO_OUTPUT {
            let output = &self.outputs[id as usize];
            pieces.push(&self.pieces[output.piece.clone()]);
            id = output.before;
        }
        pieces.into_iter().rev().collect()
    }

    pub fn output_bytes(&self) -> usize {
        self.pieces.len()
    }
}
