package dev.quiver.tests.generated;

import net.jqwik.api.AfterFailureMode;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;

/**
 * The settings of properties whose one parameter is a seed: no seed is smaller or more extreme than
 * another.
 */
@PropertyDefaults(
    shrinking = ShrinkingMode.OFF,
    edgeCases = EdgeCasesMode.NONE,
    afterFailure = AfterFailureMode.RANDOM_SEED)
abstract class SeededProperties {}
