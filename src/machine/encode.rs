//! Configurations as bytes, which are equal for those that differ only in garbage and in the
//! numbers of their objects and threads.
//!
//! Threads are sorted by what they hold, and objects numbered as they are met. Two threads that look
//! alike and differ only in what they share with others keep their order: that can cost a merge, but
//! never joins configurations that behave differently.

use std::rc::Rc;

use mool_front::program::{ClassId, CollectionId, EnumId, Lending, Program, StateId};
use mool_front::source::{FileId, Span};

use super::config::{Config, Frame, Thread};
use super::heap::{Heap, Object};
use super::value::{Key, ObjectId, Value};
use super::{Failure, FailureKind};

/// A longer encoding is cut short, and must not be decoded.
pub const MAX_BYTES: usize = 1 << 29;

pub struct Encoded {
    bytes: Box<[u8]>,
    /// The threads' numbers come after this many bytes.
    canonical: usize,
}

impl Encoded {
    pub fn canonical(&self) -> &[u8] {
        &self.bytes[..self.canonical]
    }

    pub fn decode(&self, program: &Program) -> Config {
        let mut reader = Reader { bytes: &self.bytes, objects: 0 };
        let mut threads: Vec<_> = (0..reader.number()).map(|_| reader.thread()).collect();
        let mut heap = Heap::default();
        while heap.capacity() < reader.objects {
            let class = ClassId(reader.small());
            let state = reader.small().checked_sub(1).map(StateId);
            let fields = program[class].fields.iter().map(|_| reader.value()).collect();
            heap.add(Object { class, state, fields, locked_by: None });
        }
        for thread in &mut threads {
            thread.name = reader.small();
            let locked =
                thread.frames().filter(|frame| frame.locked).flat_map(|frame| frame.shared);
            locked.for_each(|object| heap[object].locked_by = Some(thread.name));
        }
        Config { heap, threads, next_thread: reader.small() }
    }
}

/// Keeps its buffers from one configuration to the next.
#[derive(Default)]
pub struct Encoder {
    bytes: Vec<u8>,
    /// For each object, its place in `met` counting from 1, or 0.
    numbers: Vec<u32>,
    met: Vec<ObjectId>,
}

impl Encoder {
    /// Leaves the threads in the order in which they are decoded.
    pub fn encode(&mut self, config: &mut Config) -> Encoded {
        let Config { heap, threads, next_thread } = config;
        threads.sort_by_key(|thread| thread.at);
        for alike in threads.chunk_by_mut(|a, b| a.at == b.at) {
            alike.sort_by_cached_key(|thread| {
                self.threads_and_heap(std::slice::from_ref(thread), heap);
                xxhash_rust::xxh3::xxh3_64(&self.bytes)
            });
        }
        self.threads_and_heap(threads, heap);
        let canonical = self.bytes.len();
        threads.iter().for_each(|thread| self.number(thread.name));
        self.number(*next_thread);
        Encoded { bytes: self.bytes.as_slice().into(), canonical }
    }

    fn threads_and_heap(&mut self, threads: &[Thread], heap: &Heap) {
        self.bytes.clear();
        self.met.drain(..).for_each(|object| self.numbers[object.0 as usize] = 0);
        self.numbers.resize(heap.capacity().max(self.numbers.len()), 0);
        self.number(threads.len() as u64);
        threads.iter().for_each(|thread| self.thread(thread));
        let mut written = 0;
        while let Some(&id) = self.met.get(written) {
            self.number(heap[id].class.0);
            self.number(heap[id].state.map_or(0, |state| state.0 + 1));
            heap[id].fields.iter().for_each(|value| self.value(value));
            written += 1;
        }
    }

    fn thread(&mut self, thread: &Thread) {
        self.number(thread.at);
        self.values(&thread.values);
        self.number(thread.callers.len() as u64);
        for frame in thread.frames() {
            self.number(frame.call);
            self.number(frame.base);
            self.object(frame.shared);
            self.object(frame.private);
            let borrows = frame.borrowing.is_some();
            let mutably = frame.borrowing == Some(Lending::Mutable);
            let flags = [frame.outside, frame.spawned, frame.locked, borrows, mutably];
            self.bytes.push(flags.iter().rfold(0, |bits, &flag| bits << 1 | u8::from(flag)));
        }
        self.number(thread.failure.is_some());
        if let Some(failure) = &thread.failure {
            self.number(failure.kind == FailureKind::Violation);
            let Span { file, start, end } = failure.span;
            [file.0, start, end].into_iter().for_each(|part| self.number(part));
            self.text(&failure.message);
        }
    }

    fn values(&mut self, values: &[Value]) {
        self.number(values.len() as u64);
        values.iter().for_each(|value| self.value(value));
    }

    fn value(&mut self, value: &Value) {
        // Values can share their parts, so their bytes are not bounded by the machine's memory.
        if self.bytes.len() > MAX_BYTES {
            return;
        }
        match value {
            Value::Lent => self.bytes.push(LENT),
            Value::Viewed(loans, viewed) => {
                self.bytes.push(VIEWED);
                self.number(*loans);
                self.value(viewed);
            }
            Value::Gone => self.bytes.push(GONE),
            Value::Null => self.bytes.push(NULL),
            Value::Unit => self.bytes.push(UNIT),
            Value::Bool(truth) => self.bytes.push(if *truth { TRUE } else { FALSE }),
            Value::Int(number) => {
                self.bytes.push(INT);
                self.number(number.cast_unsigned());
            }
            Value::String(text) => {
                self.bytes.push(STRING);
                self.text(text);
            }
            Value::Label(labelled) => {
                self.bytes.push(LABEL);
                self.number(labelled.id.0);
                self.number(labelled.label as u64);
                self.values(&labelled.values);
            }
            Value::List(id, elements) => {
                self.bytes.push(LIST);
                self.number(id.0);
                self.values(elements);
            }
            Value::Map(entries) => {
                self.bytes.push(MAP);
                self.number(entries.len() as u64);
                for (key, value) in entries.iter() {
                    self.value(&key.to_value());
                    self.value(value);
                }
            }
            Value::Object(object) => {
                self.bytes.push(OBJECT);
                self.object(Some(*object));
            }
        }
    }

    fn object(&mut self, object: Option<ObjectId>) {
        let Some(object) = object else { return self.bytes.push(0) };
        if self.numbers[object.0 as usize] == 0 {
            self.met.push(object);
            self.numbers[object.0 as usize] = self.met.len() as u32;
        }
        self.number(self.numbers[object.0 as usize]);
    }

    fn text(&mut self, text: &str) {
        self.number(text.len() as u64);
        self.bytes.extend(text.as_bytes());
    }

    /// Seven bits to a byte, lowest first.
    fn number(&mut self, number: impl Into<u64>) {
        let mut rest = number.into();
        while rest >= 0x80 {
            self.bytes.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        self.bytes.push(rest as u8);
    }
}

const GONE: u8 = 0;
const NULL: u8 = 1;
const UNIT: u8 = 2;
const TRUE: u8 = 3;
const FALSE: u8 = 4;
const INT: u8 = 5;
const STRING: u8 = 6;
const LABEL: u8 = 7;
const OBJECT: u8 = 8;
const LIST: u8 = 9;
const MAP: u8 = 10;
const LENT: u8 = 11;
const VIEWED: u8 = 12;

struct Reader<'a> {
    bytes: &'a [u8],
    /// How many have been mentioned so far.
    objects: usize,
}

impl Reader<'_> {
    fn thread(&mut self) -> Thread {
        const ROOM_TO_RUN: usize = 4;
        let at = self.small();
        let count = self.number() as usize;
        let mut values = Vec::with_capacity(count + ROOM_TO_RUN);
        values.extend((0..count).map(|_| self.value()));
        let callers = (0..self.number()).map(|_| self.frame()).collect();
        let frame = self.frame();
        let failure = (self.number() == 1).then(|| Rc::new(self.failure()));
        Thread { name: 0, at, values, frame, callers, failure }
    }

    fn frame(&mut self) -> Frame {
        let call = self.small();
        let base = self.small();
        let shared = self.object();
        let private = self.object();
        let flags = self.byte();
        let [outside, spawned, locked, borrows, mutably] =
            [0, 1, 2, 3, 4].map(|bit| flags >> bit & 1 == 1);
        let borrowing = borrows.then_some(if mutably { Lending::Mutable } else { Lending::Shared });
        Frame { call, base, shared, private, borrowing, outside, spawned, locked }
    }

    fn failure(&mut self) -> Failure {
        let kind = if self.number() == 1 { FailureKind::Violation } else { FailureKind::Fault };
        let span = Span { file: FileId(self.small()), start: self.small(), end: self.small() };
        Failure { kind, span, message: self.text() }
    }

    fn value(&mut self) -> Value {
        match self.byte() {
            NULL => Value::Null,
            UNIT => Value::Unit,
            TRUE => Value::Bool(true),
            FALSE => Value::Bool(false),
            INT => Value::Int(self.number().cast_signed()),
            STRING => Value::string(self.text()),
            LABEL => Value::label(EnumId(self.small()), self.number() as usize, self.values()),
            LIST => Value::List(CollectionId(self.small()), Rc::new(self.values())),
            MAP => Value::Map(Rc::new((0..self.number()).filter_map(|_| self.entry()).collect())),
            LENT => Value::Lent,
            VIEWED => Value::Viewed(self.small(), Rc::new(self.value())),
            OBJECT => self.object().map_or(Value::Gone, Value::Object),
            _ => Value::Gone,
        }
    }

    fn values(&mut self) -> Vec<Value> {
        (0..self.number()).map(|_| self.value()).collect()
    }

    fn entry(&mut self) -> Option<(Key, Value)> {
        let key = self.value();
        let value = self.value();
        Some((key.into_key()?, value))
    }

    fn object(&mut self) -> Option<ObjectId> {
        let number = self.small();
        self.objects = self.objects.max(number as usize);
        number.checked_sub(1).map(ObjectId)
    }

    fn text(&mut self) -> String {
        let length = self.number() as usize;
        let (text, rest) = self.bytes.split_at(length);
        self.bytes = rest;
        String::from_utf8_lossy(text).into_owned()
    }

    fn small(&mut self) -> u32 {
        self.number() as u32
    }

    fn number(&mut self) -> u64 {
        let mut number = 0;
        let mut shift = 0;
        loop {
            let byte = self.byte();
            number |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return number;
            }
            shift += 7;
        }
    }

    fn byte(&mut self) -> u8 {
        self.bytes.split_off_first().copied().unwrap_or(0)
    }
}
