package dev.quiver.exec.plan;

import java.util.List;

/**
 * Where edges get their weights: from the attribute at the path if there is a path and it leads to
 * a number, or else the fallback.
 */
public record Weighting(List<String> path, double fallback) {}
