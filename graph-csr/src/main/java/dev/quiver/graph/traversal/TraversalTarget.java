package dev.quiver.graph.traversal;

import dev.quiver.graph.adjacency.Csr;

/**
 * Where paths must end, which lets a traversal skip steps that cannot get there.
 *
 * @param targets a vertex for each start; a negative one allows any step
 * @param into the CSRs that list the last steps into a vertex
 * @param beyond whether the last step is not this traversal's own, but one that follows it
 */
public record TraversalTarget(int[] targets, Csr[] into, boolean beyond) {}
