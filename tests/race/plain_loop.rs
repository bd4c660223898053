//! The baseline, a program of its own: one thread, one pixel at a time, on bare doubles.
//!
//! Takes width, height, max-iter, c, the centre and the zoom as eight numbers. Writes `plain`.

fn main() {
    let numbers: Vec<f64> = std::env::args()
        .skip(1)
        .map(|n| n.parse().unwrap())
        .collect();
    let [
        width,
        height,
        max_iter,
        c_re,
        c_im,
        center_re,
        center_im,
        zoom,
    ] = numbers[..]
    else {
        panic!("expected eight numbers");
    };
    let step_re = 3.0 / zoom / width;
    let step_im = 3.0 / zoom / height;
    let mut ppm = format!("P6\n{width} {height}\n255\n").into_bytes();
    for row in 0..height as usize {
        for column in 0..width as usize {
            let mut x = center_re + (column as f64 - width / 2.0) * step_re;
            let mut y = center_im + (row as f64 - height / 2.0) * step_im;
            let mut grey = 0;
            for n in 0..max_iter as usize {
                (x, y) = (x * x - y * y + c_re, x * y + y * x + c_im);
                if !(x * x + y * y <= 4.0) {
                    grey = 255 - (255.0 * n as f64 / max_iter) as u8;
                    break;
                }
            }
            ppm.extend([grey; 3]);
        }
    }
    std::fs::write("plain", ppm).unwrap();
}
