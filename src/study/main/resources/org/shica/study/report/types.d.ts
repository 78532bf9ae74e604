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
  /** Plots with the same key share their cursor and zoom. */
  link?: string;
  /** How many points are in view at first. */
  window?: number;
  series: SeriesSpec[];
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
}

interface SlicesLayout {
  kind: "slices";
  /** For each component. Their pixels follow one another in its levels, top row first. */
  slices: Slice[][];
}

interface BarsLayout {
  kind: "bars";
  names: string[];
}

type Layout = ScalpLayout | SlicesLayout | BarsLayout;

/** The maps of the group, or of one subject. */
interface MapSet {
  layout: number;
  components: Levels[];
}

interface Atlas {
  layouts: Layout[];
  sets: MapSet[];
}

interface PageData {
  charts: ChartSpec[];
  atlas?: Atlas;
}
