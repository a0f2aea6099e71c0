/**
 * Graphs in the planner: the nodes of traversals, path searches and graph algorithms, and the rules
 * that make them cheaper. Internal.
 */
@NullMarked
package dev.quiver.frontend.graph;

import org.jspecify.annotations.NullMarked;
