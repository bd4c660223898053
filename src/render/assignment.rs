//! The bridge from the assignment to the engine: its picture, on all lanes and cores.

use crate::engine::simd::{MAX_LANES, small_index};
use crate::engine::{
    Batch, Channel, Channels, Counting, Hardware, INSIDE, Set, ShallowScratch, ShallowTask,
    ShallowView, Shortcuts,
};
use crate::support::{Monitor, parallel};

/// The most points that all threads together work on, which keeps them within the memory limit.
const POINTS_IN_FLIGHT: usize = 65536;

/// The number of pieces for each thread. Many pieces even out the load.
const PIECES_PER_THREAD: usize = 64;
/// The fewest pixels in a piece, which fill the widest vector.
const LEAST_PIECE: usize = MAX_LANES;

/// Explains what is wrong with `JULIA_SIMD` or `JULIA_THREADS`, if anything.
///
/// [`Fractal::render`](crate::fractal::Fractal::render) cannot fail, so it ignores both when
/// either is bad.
pub fn check_environment() -> Result<(), String> {
    Hardware::from_environment().map(drop)
}

/// The pixels of the assignment's plain loop, row by row, or `None` if there are none to draw.
///
/// `scale` is the size of a pixel in the plane. `from_rgb` makes a pixel, and `color` chooses one
/// for an escape count. It is asked only about counts that occur.
pub fn render<P: Copy + Send>(
    [width, height]: [usize; 2],
    scale: [f64; 2],
    center: [f64; 2],
    c: [f64; 2],
    max_iter: usize,
    from_rgb: impl Fn(u8, u8, u8) -> P,
    color: impl Fn(Option<usize>) -> P + Sync,
) -> Option<Vec<P>> {
    let pixels = Some(width * height).filter(|&pixels| pixels > 0)?;
    let hardware = Hardware::from_environment().unwrap_or_else(|_| Hardware::detect());
    let view = &ShallowView {
        formula: Set::Julia.in_power(2),
        c,
        center,
        pixel_size: scale,
    };
    let counting = Counting {
        max_iter: max_iter as u64,
        channels: Channels::of(&[Channel::Whole]),
        backend: hardware.backend,
        shortcuts: Shortcuts::ALL,
        monitor: &Monitor::default(),
    };
    let origin = [width as f64 / 2.0, height as f64 / 2.0];

    // A vector of zero bytes is not written when it is made, so the threads share the cost of
    // its page faults. The compiler turns it into pixels in place, at no cost.
    let mut data: Vec<P> = vec![[0u8; 3]; pixels]
        .into_iter()
        .map(|[r, g, b]| from_rgb(r, g, b))
        .collect();

    let share = POINTS_IN_FLIGHT / hardware.threads;
    let size =
        (pixels / hardware.threads / PIECES_PER_THREAD).clamp(LEAST_PIECE, Batch::SIZE.min(share));
    let symmetric = center == [0.0, 0.0] && width > 2 && height > 2;
    let pieces = pieces(&mut data, width, symmetric, size);
    let threads = hardware.threads.min(pixels.div_ceil(size));
    let draw = |(batch, scratch, known): &mut (Batch, ShallowScratch, Vec<Option<P>>),
                piece: PixelRun<P>| {
        let own = piece.start..piece.start + piece.pixels.len();
        let mirrored = piece.mirror_start..piece.mirror_start + piece.mirror.len();
        // The first column has no partner: that would lie just past the right edge.
        let unpaired = (mirrored.start.next_multiple_of(width)..mirrored.end).step_by(width);

        batch.clear();
        batch.push_pixels(own, width, origin);
        for index in unpaired.clone() {
            batch.push_pixels(index..index + 1, width, origin);
        }
        let task = ShallowTask {
            view,
            counting,
            batch,
            scratch,
        };
        task.count_assignment();

        // The colours of small counts, each one slot further on. Slot 0 is for points inside.
        known.resize(max_iter.min(share) + 1, None);
        let known = &mut known[..];
        let mut paint = |count: f64| {
            let ask = || color((count != INSIDE).then_some(count as usize));
            match known.get_mut(small_index(count + 1.0)) {
                Some(slot) => *slot.get_or_insert_with(ask),
                None => ask(),
            }
        };
        let (counts, unpaired_counts) = batch.counts().split_at(piece.pixels.len());
        let own = piece.pixels.iter_mut().zip(counts);
        if piece.mirror.is_empty() {
            return own.for_each(|(pixel, &count)| *pixel = paint(count));
        }
        for ((pixel, &count), twin) in own.zip(piece.mirror.iter_mut().rev()) {
            let color = paint(count);
            *pixel = color;
            *twin = color;
        }
        for (index, &count) in unpaired.zip(unpaired_counts) {
            piece.mirror[index - piece.mirror_start] = paint(count);
        }
    };
    parallel::for_each(threads, pieces, draw);
    Some(data)
}

/// A run of pixels to compute, and the run (or an empty one) that shows it turned by 180°.
struct PixelRun<'a, P> {
    start: usize,
    pixels: &'a mut [P],
    mirror_start: usize,
    mirror: &'a mut [P],
}

/// Cuts an image into pieces of at most `size` pixels.
///
/// z and -z have the same square, bit for bit. In a view centred on 0, the pixels (x, y) and
/// (width - x, height - y) are such a pair, and their indices add up to `len + width`.
fn pieces<P: Send>(
    data: &mut [P],
    width: usize,
    symmetric: bool,
    size: usize,
) -> impl Iterator<Item = PixelRun<'_, P>> + Send {
    let len = data.len();
    let top = if symmetric { width + 1 } else { len };
    let pairs = (len - top) / 2;
    let (first_row, rest) = data.split_at_mut(top);
    let (front, rest) = rest.split_at_mut(pairs);
    let (middle, back) = rest.split_at_mut(rest.len() - pairs);

    let runs = move |start: usize, run| (start..).step_by(size).zip(<[_]>::chunks_mut(run, size));
    let paired = runs(top, front).zip(back.rchunks_mut(size));
    let single = runs(0, first_row).chain(runs(top + pairs, middle));
    paired
        .chain(single.map(|run| (run, Default::default())))
        .map(move |((start, pixels), mirror)| PixelRun {
            start,
            mirror_start: len + width + 1 - start - pixels.len(),
            pixels,
            mirror,
        })
}
