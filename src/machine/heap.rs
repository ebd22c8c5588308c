//! The objects, and the collector that frees them and measures a program's memory.

use std::collections::{BTreeMap, HashSet};
use std::ops::{Index, IndexMut};
use std::rc::Rc;

use mool_front::program::{ClassId, StateId};

use super::config::{Thread, ThreadName};
use super::value::{Key, ObjectId, Value};

pub const MAX_LIVE_BYTES: usize = 1 << 30;
/// What a string takes beside its text: its two counts, and the `String`.
pub const STRING_BYTES: usize = 2 * size_of::<usize>() + size_of::<String>();
pub const ENTRY_BYTES: usize = size_of::<(Key, Value)>();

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

impl Heap {
    pub fn add(&mut self, object: Object) -> ObjectId {
        self.allocated += size_of::<Object>() + size_of_val(&*object.fields);
        if let Some(id) = self.free.pop() {
            self[id] = object;
            return id;
        }
        self.objects.push(object);
        ObjectId(self.objects.len() as u32 - 1)
    }

    /// Counts text or elements towards the next collection, since garbage may be all that keeps them.
    pub fn count_bytes(&mut self, bytes: usize) {
        self.allocated += bytes;
    }

    /// The elements, to be changed. They are copied first if another value shares them.
    pub fn own_list<'l>(&mut self, list: &'l mut Rc<Vec<Value>>) -> &'l mut Vec<Value> {
        if Rc::strong_count(list) > 1 {
            self.count_bytes(size_of_val(&list[..]));
        }
        Rc::make_mut(list)
    }

    pub fn own_map<'m>(
        &mut self,
        map: &'m mut Rc<BTreeMap<Key, Value>>,
    ) -> &'m mut BTreeMap<Key, Value> {
        if Rc::strong_count(map) > 1 {
            self.count_bytes(map.len() * ENTRY_BYTES);
        }
        Rc::make_mut(map)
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

    /// Frees the objects that no thread can reach, and measures what is left.
    pub fn collect_garbage(&mut self, threads: &[Thread]) {
        let mut survey = Survey::default();
        for thread in threads {
            survey.values(&thread.values);
            let receivers = thread.frames().flat_map(|frame| [frame.shared, frame.private]);
            survey.pending.extend(receivers.flatten());
        }
        let mut live = vec![false; self.objects.len()];
        while let Some(id) = survey.pending.pop() {
            if !std::mem::replace(&mut live[id.0 as usize], true) {
                survey.bytes += size_of::<Object>();
                survey.values(&self[id].fields);
            }
        }
        (self.allocated, self.kept) = (0, survey.bytes);
        self.free.clear();
        for (id, object) in (0..).map(ObjectId).zip(&mut self.objects) {
            if !live[id.0 as usize] {
                object.fields = Box::default();
                self.free.push(id);
            }
        }
    }
}

/// Adds up the memory of values, and finds the objects in them.
#[derive(Default)]
struct Survey {
    bytes: usize,
    pending: Vec<ObjectId>,
    /// The labels and collections that several values share, which are looked into once.
    seen: HashSet<*const ()>,
}

impl Survey {
    fn values(&mut self, values: &[Value]) {
        self.bytes += size_of_val(values);
        for value in values {
            self.inside(value);
        }
    }

    fn inside(&mut self, value: &Value) {
        match value {
            Value::Object(id) => self.pending.push(*id),
            Value::Viewed(_, viewed) => self.inside(viewed),
            Value::String(text) => self.text(text),
            Value::Label(labelled) if self.is_new(labelled) => self.values(&labelled.values),
            Value::List(_, elements) if self.is_new(elements) => self.values(elements),
            Value::Map(entries) if self.is_new(entries) => {
                self.bytes += entries.len() * ENTRY_BYTES;
                for (key, value) in entries.iter() {
                    if let Key::String(text) = key {
                        self.text(text);
                    }
                    self.inside(value);
                }
            }
            _ => {}
        }
    }

    /// Each of a text's owners has its share.
    fn text(&mut self, text: &Rc<String>) {
        self.bytes += (STRING_BYTES + text.len()) / Rc::strong_count(text);
    }

    fn is_new<T>(&mut self, shared: &Rc<T>) -> bool {
        Rc::strong_count(shared) == 1 || self.seen.insert(Rc::as_ptr(shared).cast())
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
