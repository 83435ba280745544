#include "client/cli/plot/plot.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>

#include "client/cli/console.h"

namespace certlat::cli {
namespace {

constexpr double kPanelWidth = 330;
constexpr double kPictureHeight = 320;
// The edges of a panel's drawing area.
constexpr double kLeft = 62;
constexpr double kRight = 314;
constexpr double kTop = 62;
constexpr double kBottom = 272;

// From Okabe and Ito's palette, which colour-blind readers can tell apart.
constexpr const char* kOrange = "#d55e00";
constexpr const char* kBlue = "#0072b2";
constexpr const char* kGreen = "#009e73";
constexpr const char* kPink = "#cc79a7";

struct Series {
  const char* name;
  const char* colour;
  std::vector<double> values;  // For x = 1, 2, ...
};

struct Panel {
  const char* title;
  const char* x_label;
  const char* y_label;
  std::vector<Series> series;
  bool powers_of_two = false;  // The values are exponents, and the axis shows the powers.
  std::vector<bool> shaded;    // By x.
};

struct Axis {
  double low;
  double high;
  double step;
  double from;  // Where `low` is drawn,
  double to;    // and `high`.

  [[nodiscard]] double at(double value) const {
    return from + (to - from) * (value - low) / (high - low);
  }
};

// 1, 2 or 5 times a power of ten, for about five ticks.
double round_step(double span) {
  const double unit = std::pow(10, std::floor(std::log10(span / 5)));
  for (const double multiple : {1, 2, 5}) {
    if (span / (multiple * unit) <= 6) return multiple * unit;
  }
  return 10 * unit;
}

std::string label(double x, double y, const char* anchor, const std::string& text) {
  return printed("<text x='%.1f' y='%.1f' text-anchor='%s'>%s</text>\n", x, y, anchor,
                 text.c_str());
}

std::string draw_axes(const Panel& panel, const Axis& x, const Axis& y) {
  std::string svg;
  for (long tick = std::lround(y.low / y.step); tick <= std::lround(y.high / y.step); ++tick) {
    const double value = static_cast<double>(tick) * y.step;
    svg += printed("<path d='M%g %.1fH%g' stroke='#ddd'/>\n", kLeft, y.at(value), kRight);
    svg += label(kLeft - 6, y.at(value) + 4, "end",
                 printed("%.8g", panel.powers_of_two ? std::exp2(value) : value));
  }
  for (int tick = 1; tick * x.step < x.high; ++tick) {
    svg += label(x.at(tick * x.step), kBottom + 16, "middle", printed("%g", tick * x.step));
  }
  svg += label((kLeft + kRight) / 2, kBottom + 35, "middle", panel.x_label);
  return svg + "<g transform='rotate(-90)'>" +
         label(-(kTop + kBottom) / 2, 16, "middle", panel.y_label) + "</g>\n";
}

std::string draw_series(const Series& series, const Axis& x, const Axis& y) {
  std::string points;
  std::string dots;
  for (std::size_t i = 0; i < series.values.size(); ++i) {
    const double across = x.at(static_cast<double>(i + 1));
    points += printed("%.1f,%.1f ", across, y.at(series.values[i]));
    dots += printed("<circle cx='%.1f' cy='%.1f' r='2.5'/>", across, y.at(series.values[i]));
  }
  return printed("<g fill='%s'><polyline points='%s' fill='none' stroke='%s' stroke-width='1.8'/>",
                 series.colour, points.c_str(), series.colour) +
         (series.values.size() <= 40 ? dots : "") + "</g>\n";
}

std::string draw_panel(const Panel& panel) {
  std::string svg =
      "<g font-size='14' font-weight='bold'>" + label(kLeft, 24, "start", panel.title) + "</g>\n";
  double low = std::numeric_limits<double>::infinity();
  double high = -low;
  double count = 0;
  for (const Series& series : panel.series) {
    count = std::max(count, static_cast<double>(series.values.size()));
    for (const double value : series.values) {
      low = std::min(low, value);
      high = std::max(high, value);
    }
  }
  if (count == 0) return svg + label(kLeft, kTop, "start", "nothing to draw");

  const double span = std::max(high - low, 0.5);
  const double step = panel.powers_of_two ? std::ceil(span / 8) : round_step(span);
  const Axis x{0.5, count + 0.5, std::max(1.0, round_step(count)), kLeft, kRight};
  const Axis y{step * std::floor(low / step - 0.01), step * std::ceil(high / step + 0.01), step,
               kBottom, kTop};

  double legend_x = kLeft;
  const auto add_to_legend = [&](const char* name, const char* colour) {
    svg += printed("<rect x='%g' y='37' width='10' height='10' fill='%s'/>", legend_x, colour) +
           label(legend_x + 14, 46, "start", name);
    legend_x += 28 + 6.2 * static_cast<double>(std::strlen(name));
  };
  for (std::size_t i = 0; i < panel.shaded.size(); ++i) {
    if (!panel.shaded[i]) continue;
    svg += printed("<rect x='%.1f' y='%g' width='%.1f' height='%g' fill='#ececec'/>\n",
                   x.at(static_cast<double>(i) + 0.5), kTop, x.at(1) - x.at(0), kBottom - kTop);
  }
  svg += draw_axes(panel, x, y);
  for (const Series& series : panel.series) {
    if (series.values.empty()) continue;
    svg += draw_series(series, x, y);
    add_to_legend(series.name, series.colour);
  }
  if (std::count(panel.shaded.begin(), panel.shaded.end(), true) > 0) {
    add_to_legend("unverified", "#e0e0e0");
  }
  return svg;
}

Panel rounds_panel(const Trace& trace) {
  const bool has_oracle = std::any_of(trace.begin(), trace.end(),
                                      [](const Round& round) { return round.accuracy > 0; });
  Series precision{"precision", kGreen};
  Series accuracy{"accuracy", kPink};
  std::vector<bool> unverified;
  for (const Round& round : trace) {
    precision.values.push_back(std::log2(std::max(round.precision, 1)));
    if (has_oracle) accuracy.values.push_back(std::log2(std::max(round.accuracy, 1)));
    unverified.push_back(!round.certified);
  }
  return {"Rounds", "round", "bits", {precision, accuracy}, true, unverified};
}

}  // namespace

std::string draw_plot(const std::vector<double>& before, const std::vector<double>& after,
                      const Trace& trace) {
  const char* const length = "log2 of the Gram-Schmidt length";
  const Series reduced{"after", kBlue, after};
  const std::vector<Panel> panels = {
      {"Profile", "vector", length, {{"before", kOrange, before}, reduced}},
      {"Reduced profile, enlarged", "vector", length, {reduced}},
      rounds_panel(trace)};
  const double width = kPanelWidth * static_cast<double>(panels.size());
  std::string svg = printed(
      "<svg xmlns='http://www.w3.org/2000/svg' width='%g' height='%g' viewBox='0 0 %g %g' "
      "font-family='sans-serif' font-size='11' fill='#333'>\n"
      "<title>The Gram-Schmidt profile before and after reduction, and the rounds</title>\n"
      "<rect width='100%%' height='100%%' fill='white'/>\n",
      width, kPictureHeight, width, kPictureHeight);
  for (std::size_t i = 0; i < panels.size(); ++i) {
    svg += printed("<g transform='translate(%g)'>\n", kPanelWidth * static_cast<double>(i)) +
           draw_panel(panels[i]) + "</g>\n";
  }
  return svg + "</svg>\n";
}

}  // namespace certlat::cli
