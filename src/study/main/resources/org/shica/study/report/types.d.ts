// What the Java side writes into a page. Plot.java, HeatMap.java and the maps package make these.

/** Base64 of little-endian 32-bit floats. NaN is a gap. */
type Floats = string;

/** Base64 of signed bytes, -127 to 127 over the map's range. -128 is outside the mask. */
type Levels = string;

/**
 * Base64 of little-endian shorts. The first is a power of ten, e. Each other is a value's sign and its rank among the
 * numbers of three digits, from 1 for 100 × 10^e upwards. 0 is zero, and -32768 is NaN.
 */
type Decimals = string;

type Stroke = "line" | "dashed" | "points" | "joined" | "bars";

interface SeriesSpec {
  label: string;
  stroke: Stroke;
  /** An index into the palette; -1 is grey. */
  colour: number;
  y?: Floats;
  low?: Floats;
  high?: Floats;
}

interface PlotSpec {
  kind: "plot";
  /** Either x, or start, step and count. */
  x?: Floats;
  start: number;
  step: number;
  count: number;
  xLabel: string;
  yLabel: string;
  /** Names for the whole numbers on the x axis. */
  ticks?: string[];
  wholeX?: boolean;
  logY?: boolean;
  legend?: boolean;
  height: number;
  /** Plots with the same key zoom together. */
  link?: string;
  /** The first and the last x that are in view at first. */
  window?: number[];
  /** Whether it stays whole, and marks what the linked plots show. */
  overview?: boolean;
  /** What is drawn instead when the view reaches past the last point. */
  beyond?: PlotSpec;
  /** Whether the lines x = 0 and y = 0 are drawn. */
  origin?: boolean;
  /** Whether the x axis is the recording's time, so that the page's timeline belongs on it. */
  timed?: boolean;
  series: SeriesSpec[];
}

/** In the units of the time axis. */
interface Timeline {
  /** Of each run, epoch or condition: its name, where it begins on the axis, and its own time there. */
  names: string[];
  places: number[];
  starts: number[];
  /** Whether the axis is to show each one's own time, as epochs need, and not the time of all joined. */
  restarts: boolean;
  events: { name: string; onsets: Floats; ends: Floats }[];
}

interface HeatMapSpec {
  kind: "heatmap";
  rows: string[];
  columns: string[];
  /** Row after row. */
  values: Floats;
  marked: number[];
  scale: "log" | "linear" | "signed";
  low: number;
  high: number;
  label: string;
}

interface MapSpec {
  kind: "map";
  component: number;
}

type ChartSpec = PlotSpec | HeatMapSpec | MapSpec;

interface ScalpLayout {
  kind: "scalp";
  /** Seen from above, nose up; the head's outline is the unit circle. */
  x: Floats;
  y: Floats;
  /** Those of the sensors without a position come last. */
  names: string[];
  /** The sensors' type, if the files name it. */
  type: string;
  /** What is shown of gradiometers that share a place; otherwise empty. */
  pairs: string;
}

interface Slice {
  width: number;
  height: number;
  /** A pixel's height over its width. */
  aspect: number;
  caption: string;
  /** The letters at the left and right edges. */
  sides: string;
  /** In millimetres: the place of the top left pixel, and the steps to the next column and row. */
  corner: number[];
  right: number[];
  down: number[];
}

interface SlicesLayout {
  kind: "slices";
}

interface BarsLayout {
  kind: "bars";
  names: string[];
}

type Layout = ScalpLayout | SlicesLayout | BarsLayout;

interface MapData {
  values: Decimals;
  /** The position and unrounded value of those next to the set's threshold. */
  borderline?: [number, number][];
  /** Empty for a statistic, and missing if the files name none. */
  unit?: string;
  /** The largest magnitude that is drawn. */
  peak: number;
  /** Of a scalp: the strongest of all sensors, and of those with a position. */
  leaders?: number[];
  /** Of a volume: the strongest voxel, in millimetres. */
  summit?: { place: number[]; value: number };
  /** Of a volume. Their pixels follow one another in the values and the underlay, top row first. */
  slices?: Slice[];
  underlay?: Levels;
  /** Of an atlas, or of too many bars to name them all: channels and their values. */
  strongest?: [string, number][];
}

/** The maps of the group, or of one subject. */
interface MapSet {
  name: string;
  layout: number;
  /** The least threshold, in the maps' units. */
  threshold: number;
  components: MapData[];
}

interface Gallery {
  layouts: Layout[];
  sets: MapSet[];
}

interface PageData {
  charts: ChartSpec[];
  gallery?: Gallery;
  timeline?: Timeline;
}
