// The package's own drawing, which a plain line on GNU readline never loads.
export { Layout } from './layout';
export { rowAfterReflow, WrappingPainter } from './painter';
export { ScrollingPainter } from './scrolling-painter';
