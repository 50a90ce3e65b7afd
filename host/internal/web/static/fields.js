// What the page calls each setting, and where its field stands. A key is that of srgm.yaml.
// A kind says what the field takes; without one, it takes text.

const detect = ["", "detect"];

const field = (key, label, more = {}) => ({ key, label, ...more });
const targetMTBF = field("release.target_mtbf", "Target: mean time between failures (MTBF)");
const targetRate = field("release.target_intensity", "Target: failures per unit of time", { kind: "positive" });

export const sections = {
  use: [
    field("input.per", "Measure by use", { kind: "column", none: "no, by the calendar" }),
    field("input.usage_as", "The column of use holds", { needs: "input.per", choices: [detect, ["amounts", "the use of each row"], ["totals", "the use so far"]] }),
    field("input.usage_ahead", "Use from now on", { needs: "input.per", placeholder: "as last week, or say 35/day" }),
  ],
  reading: [
    field("input.start", "Count time from"),
    field("input.end", "Testing went on until", { placeholder: "the last row" }),
    field("input.until", "Use only what was known at"),
    field("input.bin", "Group failures by", { placeholder: "day, week or a number" }),
    field("input.as", "A lone column holds", { choices: [detect, ["times", "failure times"], ["gaps", "times between failures"], ["counts", "failures in each row"], ["runs", "runs to each failure"]] }),
    field("input.date_order", "Order of dates", { choices: [detect, ["dmy", "day first"], ["mdy", "month first"], ["ymd", "year first"]] }),
    field("input.decimal", "Decimal mark", { choices: [detect, ["point", "point"], ["comma", "comma"]] }),
    field("input.header_row", "Row of the headings", { placeholder: "detect" }),
    field("input.skip_rows", "Leave out rows", { placeholder: "4,10-12" }),
    field("input.encoding", "Encoding", { placeholder: "detect" }),
    field("input.unique", "Count each id once", { kind: "column", none: "no" }),
    field("input.transpose", "The table runs across the columns", { kind: "tick" }),
  ],
  release: [field("release.name", "Name of the release"), field("release.date", "Planned date", { placeholder: "2030-03-02" })],
  forecast: [
    field("horizon", "Forecast for the next", { placeholder: "a fifth of the history" }),
    targetMTBF,
    field("release.target_open", "Target: most open bugs", { kind: "whole" }),
    field("release.mission", "Mission time"),
    field("input.by", "One result for each", { kind: "column", none: "no, one for all" }),
  ],
  targets: [
    targetRate,
    field("release.target_reliability", "Target: chance of no failure in the mission", { kind: "chance" }),
    field("release.next_failures", "Say when so many more failures will have come", { kind: "count" }),
    field("level", "Level of intervals", { kind: "positive", placeholder: "0.9" }),
  ],
  costs: [
    field("release.cost_testing", "Cost of testing, per unit of time", { kind: "positive" }),
    field("release.cost_fix_before", "Cost of a fix before release", { kind: "number" }),
    field("release.cost_fix_after", "Cost of a fix after release", { kind: "positive" }),
  ],
  effort: [
    field("input.effort", "Planned effort", { kind: "lines", placeholder: "F=20" }),
    field("input.effort_cost", "Cost of a unit of effort", { kind: "lines", placeholder: "F=1" }),
  ],
  demonstration: [
    targetMTBF,
    targetRate,
    field("demonstration.ratio", "Tell the target from a rate so many times as high", { kind: "positive", placeholder: "2" }),
    field("demonstration.supplier_risk", "Risk of rejecting a good build", { kind: "positive", placeholder: "0.1" }),
    field("demonstration.consumer_risk", "Risk of accepting a bad build", { kind: "positive", placeholder: "0.1" }),
    field("demonstration.truncate", "End at about the length of the fixed test", { kind: "tick" }),
  ],
  models: [
    field("selection.criterion", "Make the forecast from", { choices: [["", "all models, combined"], ["backtest", "the best in the backtest"], ["aic", "the best AIC"], ["bic", "the best BIC"]] }),
  ],
};

// The limits that a criterion can have. A span is the key and the label of a further field.
export const limits = [
  field("max_open", "Open bugs, at most", { kind: "whole" }),
  field("min_mtbf", "Time between failures, at least", { placeholder: "1w" }),
  field("max_intensity", "Failures per unit of time, at most", { kind: "number" }),
  field("max_failures", "Failures to come, at most", { kind: "number", span: ["within", "Within the next"] }),
  field("min_reliability", "Chance of no failure, at least", { kind: "chance", placeholder: "99.9%", span: ["mission", "In a mission of"] }),
  field("require_growth", "Failures are coming more slowly", { kind: "tick" }),
];

// These have a control of their own, or come only from a loaded file.
const others = [
  field("input.bugs_only", "Only bugs"),
  field("input.where", "Rows"),
  field("input.sheet", "Worksheet"),
  field("input.columns", "What each column holds"),
  field("input.covariates", "Column of effort"),
  field("input.statuses.open", "Counts as open"),
  field("input.statuses.closed", "Counts as closed"),
  field("accept", "Doubt settled"),
  field("criteria", "Criteria"),
  field("models", "Models"),
  ...limits.map(({ key, label }) => field(`gate.${key}`, label)),
];

export const fields = new Map([...Object.values(sections).flat(), ...others].map((each) => [each.key, each]));

export const roles = {
  time: "failure times", gap: "times between failures", count: "the failures of each row", cumulative: "the failures so far",
  duration: "the length of each interval", runs: "runs to each failure", date: "the dates", closed: "closing dates, or bugs fixed",
  status: "the status", system: "the system", event: "the kind of event", start: "each system's start",
};

// The settings that are true of one table, and would misread the next.
export const ofOneTable = [
  "accept", "input.start", "input.end", "input.until", "input.bin", "input.as", "input.columns", "input.covariates", "input.effort",
  "input.effort_cost", "input.effort_limit", "input.usage_as", "input.date_order", "input.decimal", "input.header_row", "input.skip_rows", "input.transpose",
];
export const ofOneFile = [...ofOneTable, "input.sheet", "input.encoding"];

const isNumber = (value) => typeof value === "number";

// For each kind of number, the test of a value and what to say if it fails.
export const numberKinds = {
  number: [isNumber, "a number, such as 0.5"],
  positive: [(value) => isNumber(value) && value > 0, "a number above 0, such as 0.5"],
  whole: [Number.isInteger, "a whole number"],
  count: [(value) => Number.isInteger(value) && value > 0, "a whole number above 0"],
  chance: [(value) => (isNumber(value) ? value > 0 : /^[\d.]+ ?%$/.test(value) && parseFloat(value) > 0), "a chance, such as 0.95 or 99.9%"],
};
