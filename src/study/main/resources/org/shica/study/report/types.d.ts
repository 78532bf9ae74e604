// What the Java side writes into a page. Plot.java, HeatMap.java and the maps package make these.

/** Base64 of little-endian 32-bit floats. NaN is a gap. */
type Floats = string;

/** Base64 of signed bytes, -127 to 127 over the map's range. -128 is outside the mask. */
type Levels = string;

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
  /** How many points are in view at first. */
  window?: number;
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
  names: string[];
  /** The sensors' type, if the files name it. */
  type: string;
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
  levels: Levels;
  /** The largest magnitude, in the data's units. */
  peak: number;
  /** Of a volume. Their pixels follow one another in the levels and the underlay, top row first. */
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
