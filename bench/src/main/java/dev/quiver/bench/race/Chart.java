package dev.quiver.bench.race;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SequencedMap;
import java.util.function.ToDoubleFunction;

/** Draws each query's ratio as a dot on a logarithmic axis, first runs above warm ones, in SVG. */
final class Chart {
  private static final double LEAST = 0.004;
  private static final double GREATEST = 10;
  private static final int LEFT = 160;
  private static final int WIDTH = 600;
  private static final int TOP = 50;
  private static final int ROW = 44;

  private Chart() {}

  static String draw(SequencedMap<String, List<Result>> workloads) {
    int bottom = TOP + 2 * ROW * workloads.size();
    StringBuilder svg =
        new StringBuilder(
            format(
                "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d'"
                    + " font-family='sans-serif' font-size='13'>%n<rect width='100%%'"
                    + " height='100%%' fill='white'/>",
                LEFT + WIDTH + 20, bottom + 32));
    svg.append(
        format(
            "<text x='10' y='22' font-size='15'>Quiver's time over the fastest peer's: a dot for"
                + " each query, a bar for the geometric mean</text>"));
    for (double tick : new double[] {0.01, 0.03, 0.1, 0.3, 1, 3}) {
      svg.append(
          format(
              "<path d='M%.0f %dV%d' stroke='%s'/><text x='%.0f' y='%d'"
                  + " text-anchor='middle'>%s×</text>",
              x(tick),
              TOP - 8,
              bottom,
              tick == 1 ? "#333" : "#ddd",
              x(tick),
              bottom + 18,
              BigDecimal.valueOf(tick).stripTrailingZeros()));
    }
    int y = TOP + ROW / 2;
    for (Map.Entry<String, List<Result>> workload : workloads.entrySet()) {
      drawRow(svg, workload.getKey() + ", first run", workload.getValue(), Result::firstRatio, y);
      drawRow(svg, workload.getKey() + ", warm", workload.getValue(), Result::warmRatio, y + ROW);
      y += 2 * ROW;
    }
    return svg.append("</svg>\n").toString();
  }

  private static void drawRow(
      StringBuilder svg,
      String label,
      List<Result> results,
      ToDoubleFunction<Result> measure,
      int y) {
    svg.append(format("<text x='10' y='%d'>%s</text>", y + 4, escape(label)));
    for (Result result : results) {
      double ratio = measure.applyAsDouble(result);
      svg.append(
          format(
              "<circle cx='%.1f' cy='%d' r='5' fill='%s' fill-opacity='0.55'><title>%s"
                  + " %.2f</title></circle>",
              x(ratio),
              y,
              ratio > 1 ? "#d95f02" : "#1f78b4",
              escape(result.query().name()),
              ratio));
    }
    double mean = Result.geometricMean(results, measure);
    svg.append(
        format(
            "<path d='M%.1f %dv22' stroke='black' stroke-width='3'/><text x='%.1f' y='%d'"
                + " text-anchor='middle' font-weight='bold'>%.2f</text>",
            x(mean), y - 11, x(mean), y - 14, mean));
  }

  private static double x(double ratio) {
    return LEFT
        + WIDTH * Math.log(Math.clamp(ratio, LEAST, GREATEST) / LEAST) / Math.log(GREATEST / LEAST);
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;");
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values) + "\n";
  }
}
