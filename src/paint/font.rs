//! A small font of strokes, which is legible at any size. It has only the characters that the axes use.

/// A straight line between two points, in pixels.
pub type Stroke = [[f64; 2]; 2];

/// The distance from one character to the next, where a digit is 1 high.
pub const ADVANCE: f64 = 0.8;

/// Glyphs on a grid 6 wide and 10 high, with y running down. Each is a character and its parts. A part is
/// either `L` and the points of a line, or `A` and an ellipse's centre, radii, and first and last angle
/// in degrees.
const GLYPHS: &str = "
0  A 3 5 2.8 5 0 360
1  L 1 2 3.4 0 3.4 10
2  A 3 2.7 2.6 2.7 190 395; L 5.1 4.3 0.3 10 5.8 10
3  A 2.9 2.4 2.5 2.4 205 450; A 2.9 7.4 2.8 2.6 270 520
4  L 4.5 10 4.5 0 0 7.2 6 7.2
5  L 5.3 0 1.2 0 0.8 4.6; A 2.8 6.8 2.9 3.2 226 510
6  A 3 6.9 2.7 3.1 0 360; A 4.3 6.9 4 6.9 180 278
7  L 0.3 0 5.7 0 2.2 10
8  A 3 2.3 2.4 2.3 0 360; A 3 7.3 2.8 2.7 0 360
9  A 3 3.1 2.7 3.1 0 360; A 1.7 3.1 4 6.9 0 98
.  A 3 9.6 0.3 0.3 0 360
-  L 0.8 5.6 5.4 5.6
I  L 3 0 3 10; L 1 0 5 0; L 1 10 5 10
R  L 3 5.4 0.4 5.4; L 0.4 10 0.4 0 3 0; A 3 2.7 2.6 2.7 270 450; L 3 5.4 5.8 10
a  A 2.8 6.5 2.5 3.5 0 360; L 5.4 3 5.4 10
c  A 3.3 6.5 2.8 3.5 45 315
e  L 0.4 6.3 5.7 6.3; A 3 6.5 2.7 3.5 40 357
f  L 2.4 10 2.4 2; A 4.4 2 2 2 180 300; L 0.6 3.4 5 3.4
i  L 1.5 3 3.2 3 3.2 10; A 3.1 0.4 0.25 0.25 0 360
m  L 0 3 0 10; A 1.5 4.7 1.5 1.7 180 360; L 3 4.7 3 10; A 4.5 4.7 1.5 1.7 180 360; L 6 4.7 6 10
n  L 0.6 3 0.6 10; A 3 5.5 2.4 2.5 180 360; L 5.4 5.5 5.4 10
o  A 3 6.5 2.7 3.5 0 360
r  L 1.4 3 1.4 10; A 4.2 6 2.8 3 180 300
s  A 3 4.7 2.3 1.7 90 335; A 3 8.2 2.5 1.8 270 520
t  L 2.4 0.6 2.4 8.2; A 4.2 8.2 1.8 1.8 55 180; L 0.6 3.2 5 3.2";

/// The strokes of `text`, 1 high, starting at x = 0 and centred on y = 0.
pub fn strokes(text: &str) -> Vec<Stroke> {
    let mut strokes = Vec::new();
    for (index, character) in text.chars().enumerate() {
        let glyph = GLYPHS.lines().find_map(|line| line.strip_prefix(character));
        let place = |[x, y]: [f64; 2]| [index as f64 * ADVANCE + (x + 1.0) / 10.0, y / 10.0 - 0.5];
        for part in glyph.unwrap_or_default().split(';') {
            for ends in points(part.trim()).windows(2) {
                strokes.push([place(ends[0]), place(ends[1])]);
            }
        }
    }
    strokes
}

/// The points along one part of a glyph. An ellipse's arc is cut into straight pieces.
fn points(part: &str) -> Vec<[f64; 2]> {
    const PIECES: u8 = 24;
    let numbers: Vec<f64> = part.split(' ').flat_map(str::parse).collect();
    match numbers[..] {
        [x, y, across, down, first, last] if part.starts_with('A') => {
            let angle =
                |i: u8| (first + (last - first) * f64::from(i) / f64::from(PIECES)).to_radians();
            let point = |i| [x + across * angle(i).cos(), y + down * angle(i).sin()];
            (0..=PIECES).map(point).collect()
        }
        _ => numbers.as_chunks().0.to_vec(),
    }
}
