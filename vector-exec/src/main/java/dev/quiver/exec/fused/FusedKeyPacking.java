package dev.quiver.exec.fused;

import static java.lang.constant.ConstantDescs.CD_long;

import dev.quiver.core.vector.Vector;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.TypeKind;
import java.util.ArrayList;
import java.util.List;

/** Packs several integer operands into one word for each row. */
public final class FusedKeyPacking {
  /** A field's width where its codes are known to fit. */
  public static final int UNCHECKED = -1;

  private record Field(LoopOperand codes, int shift, int bits) {}

  /**
   * Rows whose words will be wrong, as one column holds something else there.
   *
   * @param values that column's values in those rows
   */
  public record Exceptions(Vector column, int[] rows, Vector values) {}

  private final List<Field> fields = new ArrayList<>();
  private final List<Exceptions> exceptions = new ArrayList<>(0);

  /** Adds a field whose codes should lie between 1 and the greatest number of so many bits. */
  public void add(LoopOperand codes, int shift, int bits) {
    fields.add(new Field(codes, shift, bits));
  }

  public void leaveOut(Exceptions rows) {
    if (rows.values().size() > 0) {
      exceptions.add(rows);
    }
  }

  public List<Exceptions> exceptions() {
    return exceptions;
  }

  /**
   * Gives false, and leaves the words undefined, if there is no loop yet or some code does not fit.
   */
  public boolean run(int count, long[] words) {
    if (fields.size() > CodegenThreshold.MOST_COLUMNS) {
      return false;
    }
    StringBuilder form = new StringBuilder("pack");
    LoopOperand[] operands = new LoopOperand[fields.size()];
    // Places are no part of the form, as they change whenever a key outgrows its bits.
    int[] places = new int[2 * operands.length];
    for (int index = 0; index < operands.length; index++) {
      Field field = fields.get(index);
      operands[index] = field.codes();
      places[2 * index] = field.shift();
      places[2 * index + 1] = field.bits();
      form.append(field.bits() == UNCHECKED ? 'u' : 'c');
    }
    return LoopGenerator.loop(form, operands, count, this::write) instanceof RowLoop loop
        && loop.run(operands, count, places, words) == 0;
  }

  private void write(LoopGenerator writer) {
    CodeBuilder code = writer.code;
    int words = writer.target(CD_long);
    int value = code.allocateLocal(TypeKind.LONG);
    int misfits = code.allocateLocal(TypeKind.LONG);
    code.lconst_0().lstore(misfits);
    int[] places = new int[2 * fields.size()];
    for (int index = 0; index < places.length; index++) {
      places[index] = code.allocateLocal(TypeKind.INT);
      code.aload(LoopGenerator.NUMBERS).loadConstant(index).iaload().istore(places[index]);
    }
    writer.forEachRow(
        () -> {
          code.aload(words).iload(writer.row).lconst_0();
          for (int index = 0; index < fields.size(); index++) {
            Field field = fields.get(index);
            writer.loadLong(index);
            code.dup2().lstore(value).iload(places[2 * index]).lshl().lor();
            if (field.bits() != UNCHECKED) {
              code.lload(value)
                  .dup2()
                  .lconst_1()
                  .lsub()
                  .lor()
                  .iload(places[2 * index + 1])
                  .lushr()
                  .lload(misfits)
                  .lor()
                  .lstore(misfits);
            }
          }
          code.lastore();
        });
    code.lload(misfits).lreturn();
  }
}
