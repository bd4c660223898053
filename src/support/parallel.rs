//! Sharing work among threads. A thread takes its next item when it is free, so loads even out.

use std::collections::VecDeque;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

/// Calls `work` on every item, on up to `threads` threads, each with a scratch value of its own.
pub fn for_each<T, S: Default>(
    threads: usize,
    items: impl Iterator<Item = T> + Send,
    work: impl Fn(&mut S, T) + Sync,
) {
    let items = Mutex::new(items);
    let next = || items.lock().ok()?.next();
    let worker = || {
        let mut scratch = S::default();
        while let Some(item) = next() {
            work(&mut scratch, item);
        }
    };
    with_helpers(threads.saturating_sub(1), &worker, &mut |_| worker());
}

/// Hands `consume` the results of `work`, in the order of the items, as they become ready.
///
/// The threads run only a few items ahead, which bounds memory, and stop when `consume` returns.
pub fn ordered<T, S: Default + Send, U: Send, R>(
    threads: usize,
    items: impl Iterator<Item = T> + Send,
    work: impl Fn(&mut S, T) -> U + Sync,
    consume: impl FnOnce(&mut (dyn Iterator<Item = U> + Send)) -> R,
) -> R {
    let items = Mutex::new(items);
    let queue = Queue::new(3 * threads);
    let next = || {
        let mut items = items.lock().ok()?;
        queue.wait_for_room()?;
        match items.next() {
            Some(item) => Some((item, queue.reserve())),
            None => {
                queue.close();
                None
            }
        }
    };
    let worker = || {
        let mut scratch = S::default();
        let _guard = CloseOnDrop {
            queue: &queue,
            only_in_panic: true,
        };
        while let Some((item, ticket)) = next() {
            queue.deliver(ticket, work(&mut scratch, item));
        }
    };
    let mut consume = Some(consume);
    let mut result = None;
    let wanted = if threads > 1 { threads } else { 0 };
    with_helpers(wanted, &worker, &mut |helpers| {
        let mut scratch = S::default();
        let _guard = CloseOnDrop {
            queue: &queue,
            only_in_panic: false,
        };
        let mut results = std::iter::from_fn(|| match helpers {
            0 => Some(work(&mut scratch, lock(&items).next()?)),
            _ => queue.take(),
        });
        result = consume.take().map(|consume| consume(&mut results));
    });
    result.expect("`with_helpers` calls its `main`")
}

/// Locks a mutex even if a thread has panicked with it.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A bounded queue that yields results in the order of their items. Channels would do, but are very slow to
/// compile.
struct Queue<U> {
    state: Mutex<Slots<U>>,
    changed: Condvar,
    capacity: usize,
}

/// The part of a [`Queue`] that its mutex guards.
struct Slots<U> {
    /// A slot for each item that has been started. It holds `None` until the result arrives.
    slots: VecDeque<Option<U>>,
    /// How many results came before the first slot.
    taken: usize,
    /// Whether no more slots will be added.
    is_closed: bool,
}

impl<U> Queue<U> {
    fn new(capacity: usize) -> Self {
        let state = Mutex::new(Slots {
            slots: VecDeque::new(),
            taken: 0,
            is_closed: false,
        });
        Queue {
            state,
            changed: Condvar::new(),
            capacity,
        }
    }

    /// Waits until `condition` holds, and returns the locked state.
    fn wait(&self, mut condition: impl FnMut(&Slots<U>) -> bool) -> MutexGuard<'_, Slots<U>> {
        self.changed
            .wait_while(lock(&self.state), |state| !condition(state))
            .unwrap_or_else(PoisonError::into_inner)
    }

    /// Waits until a slot can be added. Returns `None` if the queue has been closed.
    fn wait_for_room(&self) -> Option<()> {
        let state = self.wait(|state| state.is_closed || state.slots.len() < self.capacity);
        (!state.is_closed).then_some(())
    }

    /// Adds a slot, and returns its number.
    fn reserve(&self) -> usize {
        let mut state = lock(&self.state);
        state.slots.push_back(None);
        state.taken + state.slots.len() - 1
    }

    /// Puts a result into the slot with the number `ticket`.
    fn deliver(&self, ticket: usize, result: U) {
        let mut state = lock(&self.state);
        let place = ticket - state.taken;
        if let Some(slot) = state.slots.get_mut(place) {
            *slot = Some(result);
        }
        drop(state);
        if place == 0 {
            self.changed.notify_all();
        }
    }

    /// Waits for the oldest result. Returns `None` once the queue is closed and empty.
    fn take(&self) -> Option<U> {
        let mut state =
            self.wait(|state| state.slots.front().map_or(state.is_closed, Option::is_some));
        let result = state.slots.pop_front()?;
        state.taken += 1;
        drop(state);
        self.changed.notify_all();
        result
    }

    fn close(&self) {
        lock(&self.state).is_closed = true;
        self.changed.notify_all();
    }
}

/// Empties and closes a queue when it is dropped, so that no thread waits for ever.
struct CloseOnDrop<'a, U> {
    queue: &'a Queue<U>,
    only_in_panic: bool,
}

impl<U> Drop for CloseOnDrop<'_, U> {
    fn drop(&mut self) {
        if !self.only_in_panic || thread::panicking() {
            let mut state = lock(&self.queue.state);
            state.slots.clear();
            state.is_closed = true;
            self.queue.changed.notify_all();
        }
    }
}

/// Runs `worker` on `wanted` new threads, or on as many as the system allows. Meanwhile this thread runs
/// `main`, which is told how many started.
fn with_helpers(wanted: usize, worker: &(dyn Fn() + Sync), main: &mut dyn FnMut(usize)) {
    // A thread that starts and then finds no memory would abort the process.
    const BYTES_PER_THREAD: usize = 4 << 20;
    let fits = |threads: usize| {
        Vec::<u8>::new()
            .try_reserve(threads * BYTES_PER_THREAD)
            .is_ok()
    };
    let affordable = std::iter::successors(Some(wanted), |threads| Some(threads / 2))
        .take_while(|&threads| threads > 0)
        .find(|&threads| fits(threads + 1))
        .unwrap_or(0);
    thread::scope(|scope| {
        let started = (0..affordable)
            .map_while(|_| thread::Builder::new().spawn_scoped(scope, worker).ok())
            .count();
        main(started);
    });
}
