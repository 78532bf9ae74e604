package org.shica.perf.result;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class MachineTest {
    @Test
    void describesTheFirstCoreByItsNameAndNumbers() {
        List<String> cpuinfo = List.of(
                "cpu family\t: 25", "model\t\t: 1", "model name\t: AMD EPYC", "cpu MHz\t: 2445.1", "model\t\t: 1");
        assertThat(Machine.describe(cpuinfo)).isEqualTo("AMD EPYC, cpu family 25, model 1");
    }

    @Test
    void describesArmWhichHasNoName() {
        assertThat(Machine.describe(List.of("CPU implementer\t: 0x41", "CPU part\t: 0xd0c")))
                .isEqualTo("CPU implementer 0x41, CPU part 0xd0c");
        assertThat(Machine.describe(List.of("processor\t: 0"))).isEqualTo(Machine.UNKNOWN);
    }
}
