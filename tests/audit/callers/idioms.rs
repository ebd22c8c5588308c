//! Correct callers that are hard to tell from leaking ones.
use crate::protocols::*;
use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, HashMap, VecDeque};
use std::rc::Rc;
use std::sync::{Arc, Mutex};
type T = Tx<tx::Open>;
fn several(n: i64) -> Vec<T> {
    (0..n).map(|_| Tx::new()).collect()
}

fn positive(n: i64) -> Result<i64, String> {
    if n > 0 { Ok(n) } else { Err("no".into()) }
}

fn maybe(n: i64) -> Option<T> {
    if n > 0 { Some(Tx::new()) } else { None }
}

#[derive(Debug)]
pub struct Undone(String);
impl From<(Tx<tx::Failed>, String)> for Undone {
    fn from((t, why): (Tx<tx::Failed>, String)) -> Self {
        t.rollback();
        Undone(why)
    }
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Mode {
    Dry,
    Wet,
    Odd,
}

enum Plain {
    A,
    B,
}

struct Pool {
    open: Vec<T>,
    done: i64,
}

impl Pool {
    fn new() -> Self {
        Pool { open: Vec::new(), done: 0 }
    }
    fn begin(&mut self) {
        self.open.push(Tx::new())
    }
    fn finish_one(&mut self) {
        if let Some(t) = self.open.pop() {
            self.done += t.commit()
        }
    }
    fn finish_all(&mut self) {
        for t in self.open.drain(..) {
            t.commit();
        }
    }
}

#[derive(Default)]
struct Builder {
    tx: Option<T>,
    name: String,
}

impl Builder {
    fn name(mut self, name: &str) -> Self {
        self.name = name.into();
        self
    }
    fn begin(mut self) -> Self {
        if self.tx.is_none() {
            self.tx = Some(Tx::new());
        }
        self
    }
    fn run(self) -> i64 {
        self.tx.map_or(0, |t| t.commit())
    }
}

trait Job {
    fn run(self: Box<Self>) -> i64;
    fn stop(&mut self);
}

struct Slot(Option<T>);
impl Job for Slot {
    fn run(self: Box<Self>) -> i64 {
        self.0.map_or(0, |t| t.commit())
    }
    fn stop(&mut self) {
        if let Some(t) = self.0.take() {
            t.rollback()
        }
    }
}

struct Undo<'a>(&'a mut Option<T>);
impl Drop for Undo<'_> {
    fn drop(&mut self) {
        if let Some(t) = self.0.take() {
            t.rollback()
        }
    }
}

enum Chain {
    End,
    Link(T, Box<Chain>),
}

fn unwind(c: Chain) {
    if let Chain::Link(t, rest) = c {
        t.commit();
        unwind(*rest)
    }
}

struct Two {
    a: T,
    b: T,
}

pub fn ok_counted(n: i64) {
    let mut v = Vec::new();
    for _ in 0..n {
        v.push(Tx::new());
    }
    for _ in 0..n {
        v.pop().unwrap().commit();
    }
}

pub fn ok_counted_len(n: i64) {
    let mut v = several(n);
    for _ in 0..v.len() {
        v.remove(0).commit();
    }
}

pub fn ok_counted_slices(xs: &[i64]) {
    let mut v = Vec::new();
    for _ in xs {
        v.push(Tx::new());
    }
    for _ in xs {
        if let Some(t) = v.pop() {
            t.commit();
        }
    }
}

pub fn ok_while_not_empty(n: i64) {
    let mut v = several(n);
    while !v.is_empty() {
        v.swap_remove(0).commit();
    }
}

pub fn ok_while_len(n: i64) {
    let mut v = several(n);
    while v.len() > 0 {
        v.pop().unwrap().commit();
    }
}

pub fn ok_empty_return(n: i64) -> i64 {
    let v = several(n);
    if v.is_empty() {
        return 0;
    }
    v.into_iter().map(|t| t.commit()).sum()
}

pub fn ok_zero_return(n: i64) -> i64 {
    let v = several(n);
    if n <= 0 {
        return 0;
    }
    v.into_iter().map(Tx::<tx::Open>::commit).sum()
}

pub fn ok_same_test(n: i64) {
    let mut o = None;
    if n % 2 == 0 {
        o = Some(Tx::new());
    }
    println!("{n}");
    if n % 2 == 0 {
        o.unwrap().commit();
    }
}

pub fn ok_same_flag(f: bool) {
    let o = f.then(Tx::new);
    if f {
        o.unwrap().commit();
    }
}

pub fn ok_callee_test(n: i64) {
    let o = maybe(n);
    if n > 0 {
        o.unwrap().commit();
    }
}

pub fn ok_same_mode(m: Mode) {
    let o = if m == Mode::Wet { Some(Tx::new()) } else { None };
    if m == Mode::Wet {
        o.unwrap().commit();
    }
}

pub fn ok_same_match(m: Mode) {
    let o = match m {
        Mode::Wet => Some(Tx::new()),
        _ => None,
    };
    if let Mode::Wet = m {
        o.unwrap().commit();
    }
}

pub fn ok_local_mode(n: i64) {
    let (m, o) = if n > 0 { (Plain::A, Some(Tx::new())) } else { (Plain::B, None) };
    match m {
        Plain::A => {
            o.unwrap().commit();
        }
        Plain::B => {}
    }
}

pub fn ok_same_text(s: &str) {
    let o = if s.starts_with("a") { Some(Tx::new()) } else { None };
    if s.starts_with("a") {
        o.unwrap().commit();
    }
}

pub fn ok_last_round() {
    let mut o = Some(Tx::new());
    for i in 0..3 {
        if i == 2 {
            o.take().unwrap().commit();
        }
    }
}

pub fn ok_last_round_of(n: usize) {
    let mut o = Some(Tx::new());
    for i in 0..=n {
        if i == n {
            o.take().unwrap().commit();
        }
    }
}

pub fn ok_map_remove(n: i64) {
    let mut m = HashMap::new();
    for i in 0..n {
        m.insert(i, Tx::new());
    }
    for i in 0..n {
        m.remove(&i).unwrap().commit();
    }
}

pub fn ok_map_keys() {
    let mut m = BTreeMap::new();
    m.insert("a", Tx::new());
    m.insert("b", Tx::new());
    for (_, t) in m {
        t.commit();
    }
}

pub fn ok_map_entry(n: i64) {
    let mut m = HashMap::new();
    m.entry(n).or_insert_with(Tx::new);
    for (_, t) in m.drain() {
        t.commit();
    }
}

pub fn ok_queue(n: i64) {
    let mut q: VecDeque<T> = several(n).into();
    while let Some(t) = q.pop_front() {
        if n > 5 {
            q.push_back(t.note())
        } else {
            t.commit();
        }
    }
}

pub fn ok_refcell() {
    let c = RefCell::new(Some(Tx::new()));
    let f = || c.borrow_mut().take().map(|t| t.commit());
    f();
}

pub fn ok_cell() {
    let c = Cell::new(None);
    c.set(Some(Tx::new()));
    c.take().unwrap().commit();
}

pub fn ok_rc() {
    let c = Rc::new(RefCell::new(Some(Tx::new())));
    let d = c.clone();
    d.borrow_mut().take().unwrap().commit();
}

pub fn ok_mutex(n: i64) {
    let m = Arc::new(Mutex::new(several(n)));
    let k = m.clone();
    std::thread::spawn(move || {
        while let Some(t) = k.lock().unwrap().pop() {
            t.commit();
        }
    })
    .join()
    .unwrap();
}

pub fn ok_scoped(n: i64) {
    let mut v = several(n);
    std::thread::scope(|s| {
        for t in v.drain(..) {
            s.spawn(move || t.commit());
        }
    });
}

pub fn ok_handles(n: i64) {
    let hs: Vec<_> = (0..n).map(|_| std::thread::spawn(|| Tx::new().note())).collect();
    for h in hs {
        h.join().unwrap().commit();
    }
}

pub fn ok_borrowing_closure(n: i64) {
    let mut o = Some(Tx::new());
    let mut end = || {
        if let Some(t) = o.take() {
            t.commit();
        }
    };
    if n > 0 {
        end();
    }
    end();
}

pub fn ok_conversion(n: i64) -> Result<i64, Undone> {
    let t = Tx::new().write(n)?.write(1)?;
    Ok(t.commit())
}

pub fn ok_into(n: i64) -> Result<i64, Undone> {
    Tx::new().write(n).map(|t| t.commit()).map_err(Into::into)
}

pub fn ok_try_fold(n: i64) -> Result<i64, Undone> {
    Ok((0..n).try_fold(Tx::new(), |t, i| t.write(i))?.commit())
}

pub fn ok_pool(n: i64) -> i64 {
    let mut p = Pool::new();
    for _ in 0..n {
        p.begin();
    }
    p.finish_one();
    p.finish_all();
    p.done
}

pub fn ok_pool_counted(n: i64) {
    let mut p = Pool::new();
    for _ in 0..n {
        p.begin();
    }
    for _ in 0..n {
        p.finish_one();
    }
}

pub fn ok_builder() -> i64 {
    Builder::default().name("a").begin().run()
}

pub fn ok_dyn() -> i64 {
    let jobs: Vec<Box<dyn Job>> = vec![Box::new(Slot(Some(Tx::new()))), Box::new(Slot(None))];
    jobs.into_iter().map(|j| j.run()).sum()
}

pub fn ok_dyn_mut() {
    let mut j: Box<dyn Job> = Box::new(Slot(Some(Tx::new())));
    j.stop();
}

pub fn ok_boxed_closures(n: i64) {
    let mut fs: Vec<Box<dyn FnOnce() -> i64>> = Vec::new();
    for t in several(n) {
        fs.push(Box::new(move || t.commit()));
    }
    for f in fs {
        f();
    }
}

pub fn ok_scope_guard(n: i64) -> Result<(), String> {
    let mut o = Some(Tx::new());
    let _undo = Undo(&mut o);
    positive(n)?;
    Ok(())
}

pub fn ok_chain(n: i64) {
    let mut c = Chain::End;
    for _ in 0..n {
        c = Chain::Link(Tx::new(), Box::new(c));
    }
    unwind(c)
}

pub fn ok_chain_loop(n: i64) {
    let mut c = Chain::End;
    for _ in 0..n {
        c = Chain::Link(Tx::new(), Box::new(c));
    }
    while let Chain::Link(t, rest) = c {
        t.commit();
        c = *rest;
    }
}

pub fn ok_field_captures(n: i64) {
    let two = Two { a: Tx::new(), b: Tx::new() };
    let f = move || two.a.commit() + two.b.commit();
    if n > 0 {
        f();
    } else {
        f();
    }
}

pub fn ok_array() {
    let [a, b] = [(); 2].map(|_| Tx::new());
    a.commit();
    b.commit();
}

pub fn ok_array_slots() {
    let mut s: [Option<T>; 3] = [None, None, None];
    s[1] = Some(Tx::new());
    for x in &mut s {
        if let Some(t) = x.take() {
            t.commit();
        }
    }
}

pub fn ok_vec_slots(n: i64) {
    let mut s: Vec<_> = (0..n).map(maybe).collect();
    for x in s.iter_mut() {
        if let Some(t) = x.take() {
            t.commit();
        }
    }
}

pub fn ok_indexed_slots(n: i64) {
    let mut s: Vec<_> = (0..n).map(maybe).collect();
    for i in 0..s.len() {
        if let Some(t) = s[i].take() {
            t.commit();
        }
    }
}

pub fn ok_flatten(n: i64) -> i64 {
    (0..n).map(maybe).flatten().map(|t| t.commit()).sum::<i64>()
        + (0..n).filter_map(maybe).map(|t| t.commit()).sum::<i64>()
}

pub fn ok_zip(n: i64) {
    for (t, _) in several(n).into_iter().zip(0..) {
        t.commit();
    }
}

pub fn ok_zip_names(names: &[&str]) {
    let v: Vec<T> = names.iter().map(|_| Tx::new()).collect();
    for (t, _) in v.into_iter().zip(names) {
        t.commit();
    }
}

pub fn ok_partition(n: i64) {
    let (a, b): (Vec<_>, Vec<_>) =
        several(n).into_iter().enumerate().partition(|(i, _)| i % 2 == 0);
    a.into_iter().for_each(|(_, t)| {
        t.commit();
    });
    for (_, t) in b {
        t.rollback()
    }
}

pub fn ok_by_ref(n: i64) {
    let mut it = several(n).into_iter();
    for t in it.by_ref().take(2) {
        t.commit();
    }
    it.for_each(|t| t.rollback());
}

pub fn ok_split_off(n: i64) {
    let mut v = several(n);
    let w = v.split_off(v.len() / 2);
    v.into_iter().chain(w).for_each(mool::abandon);
}

pub fn ok_mem_take(n: i64) {
    let mut v = several(n);
    for t in std::mem::take(&mut v) {
        t.commit();
    }
}

pub fn ok_nested(n: i64) {
    for _ in 0..n {
        let mut v = several(n);
        while let Some(t) = v.pop() {
            t.commit();
        }
    }
}

pub fn ok_catch() {
    let t = Tx::new();
    let _ = std::panic::catch_unwind(std::panic::AssertUnwindSafe(move || t.commit()));
}

pub fn ok_labelled(n: i64) -> i64 {
    let mut o = None;
    'a: for i in 0..n {
        for j in 0..n {
            if i == j {
                o = Some(Tx::new());
                break 'a;
            }
        }
    }
    o.map_or(0, |t| t.commit())
}

pub fn ok_done_flag(n: i64) {
    let mut o = Some(Tx::new());
    let mut done = false;
    for i in 0..n {
        if i > 3 && !done {
            o.take().unwrap().commit();
            done = true;
        }
    }
    if !done {
        o.take().unwrap().rollback();
    }
}

pub fn ok_matches(n: i64) {
    let o = maybe(n);
    if matches!(o, None) {
        return;
    }
    o.unwrap().commit();
}

pub fn ok_batches(n: i64) {
    let mut v = Vec::new();
    for _ in 0..n {
        v.push(Tx::new());
        if v.len() == 3 {
            v.drain(..).for_each(|t| t.rollback());
        }
    }
    for t in v {
        t.commit();
    }
}

pub fn ok_try_into(n: i64) {
    let Ok([a, b]): Result<[T; 2], _> = several(n).try_into() else { panic!() };
    a.commit();
    b.commit();
}
