"use strict";

// Draws every canvas that has a data-chart attribute, once it can be seen.
const drawCharts = (() => {
  // Okabe and Ito's palette, safe for colour-blind readers; dashes differ too.
  const colours = ["#1b1f24", "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
  const dashes = [[7, 4], [2, 3], [10, 3, 2, 3]];
  const dayMs = 86400000;

  function number(x) {
    const size = Math.abs(x);
    if (x !== 0 && (size < 1e-4 || size >= 1e9)) return Number(x.toPrecision(3)).toExponential();
    return x.toLocaleString("en", { maximumSignificantDigits: 6 });
  }

  // The outline of bars, with a gap between them.
  function bars({ x, y }) {
    return y.flatMap((height, i) => {
      const gap = (x.at(-1) - x[0]) / y.length * 0.06;
      const [left, right] = [x[i] + gap, x[i + 1] - gap];
      return [{ x: left, y: 0 }, { x: left, y: height }, { x: right, y: height }, { x: right, y: 0 }];
    });
  }

  function datasets(series) {
    const colour = colours[series.colour % colours.length];
    const points = (ys) => series.x.map((x, i) => ({ x, y: ys[i] }));
    const base = { label: series.name, borderColor: colour, backgroundColor: colour, borderWidth: 2, pointRadius: 0, pointHitRadius: 6, pointStyle: "line", showLine: true };
    const area = { ...base, borderWidth: 0, backgroundColor: colour + "30", pointStyle: "rect", order: 1 };
    switch (series.style) {
      case "bars":
        return [{ ...area, data: bars(series), fill: "origin", backgroundColor: "#b9c0c8" }];
      case "band":
        return [{ ...area, data: points(series.y), unlisted: true }, { ...area, data: points(series.upper), fill: "-1", backgroundColor: colour + (series.name === "50% interval" ? "55" : "30") }];
      case "points":
        return [{ ...base, data: points(series.y), clip: 6, showLine: false, borderWidth: 0, pointStyle: "circle", pointRadius: series.x.length > 100 ? 1.5 : 4 }];
      case "dashed":
        return [{ ...base, data: points(series.y), borderDash: dashes[(series.colour + 1) % dashes.length] }];
      default:
        return [{ ...base, data: points(series.y), stepped: series.style === "steps" }];
    }
  }

  function annotate({ ctx, chartArea, scales: { x, y } }, spec) {
    ctx.save();
    Object.assign(ctx, { fillStyle: Chart.defaults.color, strokeStyle: Chart.defaults.color, font: `600 12px ${Chart.defaults.font.family}`, textAlign: "center" });
    for (const rule of spec.rules ?? []) {
      const at = x.getPixelForValue(rule.x);
      ctx.fillRect(at - 0.5, chartArea.top, 1, chartArea.height);
      ctx.fillText(rule.text, Math.min(at, chartArea.right - 14), chartArea.top - 4);
    }
    for (const label of spec.labels ?? []) ctx.fillText(label.text, x.getPixelForValue(label.x), y.getPixelForValue(label.y ?? 0) + 4);
    ctx.restore();
  }

  // The legend would stretch a circle to the width of a line's key.
  function dot(colour) {
    const canvas = Object.assign(document.createElement("canvas"), { width: 8, height: 8 });
    const pen = Object.assign(canvas.getContext("2d"), { fillStyle: colour });
    pen.arc(4, 4, 4, 0, 2 * Math.PI);
    pen.fill();
    return canvas;
  }

  function legend(chart) {
    return chart.data.datasets.flatMap((d, i) => d.unlisted ? [] : [{
      text: d.label, datasetIndex: i, pointStyle: d.showLine ? d.pointStyle : dot(d.backgroundColor), fontColor: Chart.defaults.color,
      fillStyle: d.backgroundColor, strokeStyle: d.borderColor, lineWidth: d.borderWidth, lineDash: d.borderDash,
    }]);
  }

  function draw(canvas) {
    const spec = JSON.parse(canvas.dataset.chart);
    const date = (days) => new Date(Date.parse(spec.origin.slice(0, 19) + "Z") + days * dayMs).toJSON()?.slice(0, 10) ?? "";
    const xText = spec.origin ? date : number;
    const yText = spec.percent ? (y) => `${Math.round(100 * y)}%` : number;
    const data = spec.series.flatMap(datasets);
    const names = new Map((spec.ticks ?? []).map((tick) => [tick.x, tick.text]));
    const grid = { color: "#eceff2" };
    const x = {
      type: "linear", min: spec.from, max: spec.to, grid, title: { display: spec.xLabel !== "Date", text: spec.xLabel },
      afterBuildTicks: (axis) => { axis.ticks = [...names.keys()].map((value) => ({ value })); },
      ticks: { callback: (value) => names.get(value), maxRotation: 0, autoSkipPadding: 12 },
    };
    const y = { beginAtZero: true, max: spec.top, grid, title: { display: true, text: spec.yLabel }, ticks: { callback: yText, includeBounds: false, maxTicksLimit: 7, precision: spec.whole ? 0 : undefined } };
    new Chart(canvas, {
      plugins: [{ id: "annotate", afterDatasetsDraw: (chart) => annotate(chart, spec) }],
      type: "scatter",
      data: { datasets: data },
      options: {
        animation: false,
        maintainAspectRatio: false,
        devicePixelRatio: Math.max(2, window.devicePixelRatio), // sharp in print
        layout: { padding: { top: 16 } },
        scales: { x, y },
        plugins: {
          legend: { position: "bottom", onClick: null, labels: { usePointStyle: true, pointStyleWidth: 22, boxHeight: 8, generateLabels: legend } },
          tooltip: { callbacks: { label: (item) => `${item.dataset.label}: ${yText(item.parsed.y)} at ${xText(item.parsed.x)}` } },
        },
      },
    });
  }

  function drawVisible() {
    for (const chart of Object.values(Chart.instances)) {
      if (!chart.canvas.isConnected) chart.destroy();
    }
    for (const canvas of document.querySelectorAll("canvas[data-chart]")) {
      if (!Chart.getChart(canvas) && !canvas.closest("details:not([open])")) draw(canvas);
    }
  }

  Chart.defaults.color = "#3d444d";
  Chart.defaults.font.family = "system-ui, sans-serif";
  document.addEventListener("toggle", drawVisible, true);
  drawVisible();
  return drawVisible;
})();
