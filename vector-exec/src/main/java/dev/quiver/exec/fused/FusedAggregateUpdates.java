package dev.quiver.exec.fused;

import static java.lang.constant.ConstantDescs.CD_double;
import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.CD_void;

import dev.quiver.core.vector.Scratch;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.TypeKind;
import java.lang.constant.MethodTypeDesc;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Applies each row's operands to several cells of its group, which it then visits only once. */
public final class FusedAggregateUpdates {
  /** Up to this many groups are added up apart from their cells first. */
  private static final int FEW_GROUPS = 32;

  private static final int PARTIAL_SUMS = 4;

  /** A public static method that takes the cells, a position among them and a double. */
  public record Rule(Class<?> owner, String method) {}

  public static final Rule ADD = new Rule(FusedAggregateUpdates.class, "add");

  /** An operand of -1 stands for the number 1. */
  private record Update(Rule rule, int cell, int operand) {}

  private final List<Update> updates = new ArrayList<>();
  private final List<LoopOperand> operands = new ArrayList<>();

  public static void add(double[] cells, int at, double value) {
    cells[at] += value;
  }

  public boolean isFull() {
    return updates.size() >= CodegenThreshold.MOST_COLUMNS;
  }

  public void count(int cell) {
    updates.add(new Update(ADD, cell, -1));
  }

  public void apply(Rule rule, int cell, LoopOperand operand) {
    int position = 0;
    while (position < operands.size() && operands.get(position) != operand) {
      position++;
    }
    if (position == operands.size()) {
      operands.add(operand);
    }
    updates.add(new Update(rule, cell, position));
  }

  /**
   * Runs the updates on cells of which each group has {@code stride}, unless there is no loop yet.
   */
  public boolean run(
      int[] ids, int count, int groupCount, double[] cells, int stride, Scratch scratch) {
    if (updates.isEmpty()) {
      return true;
    }
    // Among few groups, a row would often have to wait for the store of a row just before it.
    // Neighbouring rows therefore add to different copies of the cells.
    boolean apart = groupCount <= FEW_GROUPS && count >= FEW_GROUPS * 2 * PARTIAL_SUMS;
    StringBuilder form = new StringBuilder().append(stride);
    for (Update update : updates) {
      apart &= update.rule() == ADD;
      form.append(update.rule().method())
          .append(update.cell())
          .append(':')
          .append(update.operand());
    }
    int partialSums = apart ? PARTIAL_SUMS : 1;
    LoopOperand[] all = operands.toArray(new LoopOperand[0]);
    RowLoop loop =
        LoopGenerator.loop(
            form.append('/').append(partialSums),
            all,
            count,
            writer -> write(writer, stride, partialSums));
    if (loop == null) {
      return false;
    }
    if (!apart) {
      loop.run(all, count, ids, cells);
      return true;
    }
    double[] copies = scratch.doubles(groupCount * PARTIAL_SUMS * stride);
    Arrays.fill(copies, 0, groupCount * PARTIAL_SUMS * stride, 0);
    loop.run(all, count, ids, copies);
    for (Update update : updates) {
      for (int copy = 0; copy < groupCount * PARTIAL_SUMS; copy++) {
        cells[copy / PARTIAL_SUMS * stride + update.cell()] +=
            copies[copy * stride + update.cell()];
      }
    }
    return true;
  }

  private void write(LoopGenerator writer, int stride, int partialSums) {
    CodeBuilder code = writer.code;
    int cells = writer.target(CD_double);
    int at = code.allocateLocal(TypeKind.INT);
    int[] values = new int[operands.size()];
    Arrays.setAll(values, _ -> code.allocateLocal(TypeKind.DOUBLE));
    writer.forEachRow(
        () -> {
          code.aload(LoopGenerator.NUMBERS)
              .iload(writer.row)
              .iaload()
              .loadConstant(partialSums)
              .imul();
          code.iload(writer.row)
              .loadConstant(partialSums - 1)
              .iand()
              .iadd()
              .loadConstant(stride)
              .imul()
              .istore(at);
          for (int operand = 0; operand < values.length; operand++) {
            writer.loadDouble(operand);
            code.dstore(values[operand]);
          }
          for (Update update : updates) {
            code.aload(cells).iload(at).loadConstant(update.cell()).iadd();
            if (update.operand() < 0) {
              code.dconst_1();
            } else {
              code.dload(values[update.operand()]);
            }
            code.invokestatic(
                LoopGenerator.describe(update.rule().owner()),
                update.rule().method(),
                MethodTypeDesc.of(CD_void, CD_double.arrayType(), CD_int, CD_double));
          }
        });
    code.lconst_0().lreturn();
  }
}
