//! A configuration: the heap and the threads.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use mool_front::program::{ClassId, EnumId, StateId};

use super::Failure;
use super::code::Address;

const MAX_LIVE_BYTES: usize = 1 << 30;

pub struct Config {
    pub heap: Heap,
    pub threads: Vec<Thread>,
    pub next_thread: ThreadName,
}

/// Threads are numbered as they start, from 0.
pub type ThreadName = u32;

#[derive(Default)]
pub struct Thread {
    pub name: ThreadName,
    pub at: Address,
    pub values: Vec<Value>,
    pub frame: Frame,
    pub callers: Vec<Frame>,
    /// Stopping the program is a step of its own, so other threads can move before it.
    pub failure: Option<Rc<Failure>>,
}

#[derive(Clone, Copy, Default)]
pub struct Frame {
    /// The call that made this frame.
    pub call: Address,
    /// Where its locals start among the thread's values.
    pub base: u32,
    /// `this`, if it is in a shared state.
    pub shared: Option<ObjectId>,
    /// Holds the fields that only this thread can reach: it is a linear `this`, or else a record of
    /// call-local fields or of those that a `spawn` took.
    pub private: Option<ObjectId>,
    /// The frame is an outside call's, or counts as one.
    pub outside: bool,
    /// The frame is a `spawn`'s own.
    pub spawned: bool,
    /// The frame took the lock of `shared`, rather than entering it again.
    pub locked: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Value {
    /// Moved away, or never assigned.
    #[default]
    Gone,
    Null,
    Unit,
    Int(i64),
    Bool(bool),
    String(Rc<String>),
    Label(Rc<Labelled>),
    Object(ObjectId),
}

#[derive(Debug, PartialEq, Eq)]
pub struct Labelled {
    pub id: EnumId,
    pub label: usize,
    pub payload: Value,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ObjectId(pub u32);

pub struct Object {
    pub class: ClassId,
    /// Absent while the constructor runs, and in a record of private fields.
    pub state: Option<StateId>,
    pub fields: Box<[Value]>,
    pub locked_by: Option<ThreadName>,
}

#[derive(Default)]
pub struct Heap {
    objects: Vec<Object>,
    free: Vec<ObjectId>,
    /// Bytes taken since the last collection, and kept by it.
    allocated: usize,
    kept: usize,
}

impl Config {
    pub fn start() -> Self {
        Self { heap: Heap::default(), threads: vec![Thread::default()], next_thread: 1 }
    }

    /// Frees the objects that no thread can reach, and measures what is left.
    pub fn collect_garbage(&mut self) {
        let heap = &mut self.heap;
        let mut live = vec![false; heap.objects.len()];
        let mut pending: Vec<ObjectId> = self.threads.iter().flat_map(Thread::roots).collect();
        heap.kept = self.threads.iter().flat_map(|thread| &thread.values).map(Value::size).sum();
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut live[id.0 as usize], true) {
                heap.kept += heap[id].size();
                pending.extend(heap[id].fields.iter().filter_map(Value::object_within));
            }
        }
        heap.allocated = 0;
        heap.free.clear();
        for (id, object) in (0..).map(ObjectId).zip(&mut heap.objects) {
            if !live[id.0 as usize] {
                object.fields = Box::default();
                heap.free.push(id);
            }
        }
    }
}

impl Thread {
    pub fn frames(&self) -> impl Iterator<Item = &Frame> {
        self.callers.iter().chain([&self.frame])
    }

    fn roots(&self) -> impl Iterator<Item = ObjectId> {
        let receivers = self.frames().flat_map(|frame| [frame.shared, frame.private]).flatten();
        self.values.iter().filter_map(Value::object_within).chain(receivers)
    }

    pub fn pop(&mut self) -> Value {
        self.values.pop().unwrap_or_default()
    }

    pub fn top(&self) -> &Value {
        self.values.last().unwrap_or(&Value::Gone)
    }
}

impl Value {
    pub fn string(text: String) -> Self {
        Self::String(Rc::new(text))
    }

    pub fn label(id: EnumId, label: usize, payload: Value) -> Self {
        Self::Label(Rc::new(Labelled { id, label, payload }))
    }

    /// The side of a choice that this result selects.
    pub fn side(&self) -> usize {
        match self {
            Self::Bool(false) => 1,
            Self::Label(labelled) => labelled.label,
            _ => 0,
        }
    }

    /// In bytes, with its share of what it points to.
    fn size(&self) -> usize {
        size_of::<Self>()
            + match self {
                Self::String(text) => text.len() / Rc::strong_count(text),
                Self::Label(labelled) => labelled.payload.size() / Rc::strong_count(labelled),
                _ => 0,
            }
    }

    fn object_within(&self) -> Option<ObjectId> {
        let mut value = self;
        while let Self::Label(labelled) = value {
            value = &labelled.payload;
        }
        if let Self::Object(id) = value { Some(*id) } else { None }
    }
}

impl Object {
    fn size(&self) -> usize {
        size_of::<Self>() + self.fields.iter().map(Value::size).sum::<usize>()
    }
}

impl Heap {
    pub fn add(&mut self, object: Object) -> ObjectId {
        self.allocated += object.size();
        if let Some(id) = self.free.pop() {
            self[id] = object;
            return id;
        }
        self.objects.push(object);
        ObjectId(self.objects.len() as u32 - 1)
    }

    /// Counts text towards the next collection, since garbage may be all that keeps it.
    pub fn count_text(&mut self, bytes: usize) {
        self.allocated += bytes;
    }

    /// Whether enough has been allocated to pay for a collection.
    #[inline]
    pub fn is_due(&self) -> bool {
        const SMALLEST_BATCH: usize = 1 << 20;
        self.allocated > SMALLEST_BATCH
            && self.allocated > self.kept.max(self.objects.len() * size_of::<Object>())
    }

    /// Whether the last collection kept more than a program may have.
    pub fn is_full(&self) -> bool {
        self.kept > MAX_LIVE_BYTES
    }

    /// One more than the highest number of an object.
    pub fn capacity(&self) -> usize {
        self.objects.len()
    }
}

impl Index<ObjectId> for Heap {
    type Output = Object;

    fn index(&self, id: ObjectId) -> &Object {
        &self.objects[id.0 as usize]
    }
}

impl IndexMut<ObjectId> for Heap {
    fn index_mut(&mut self, id: ObjectId) -> &mut Object {
        &mut self.objects[id.0 as usize]
    }
}
