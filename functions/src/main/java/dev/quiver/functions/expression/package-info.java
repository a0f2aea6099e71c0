/** The expression tree, which the planner rewrites and the executor compiles. */
@NullMarked
package dev.quiver.functions.expression;

import org.jspecify.annotations.NullMarked;
