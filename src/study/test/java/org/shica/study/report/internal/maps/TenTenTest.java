package org.shica.study.report.internal.maps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.shica.testing.Prerequisites;

class TenTenTest {
    @ParameterizedTest
    @CsvSource({
        "Cz, 0, 0, 1",
        "FPZ, 0, 1, 0",
        "oz, 0, -1, 0",
        "T7, -1, 0, 0",
        "T4, 1, 0, 0",
        "C3.., -0.7071, 0, 0.7071",
        "Pz, 0, -0.7071, 0.7071",
        "EEG Fp2-REF, 0.3090, 0.9511, 0",
        "F7-A2, -0.8090, 0.5878, 0",
        "T10, 0.9239, 0, -0.3827"
    })
    void placesLandmarks(String name, double right, double front, double up) {
        assertThat(TenTen.position(name).orElseThrow()).containsExactly(new double[] {right, front, up}, within(1e-4));
    }

    @ParameterizedTest
    @CsvSource({"AFz, AF2, AF4, AF6, AF8", "Fz, F1, F3, F5, F7", "CPz, CP2, CP4, CP6, TP8", "POz, PO1, PO3, PO5, PO7"})
    void cutsEachRowInEqualPartsOnTheSphere(String middle, String first, String second, String third, String end) {
        List<String> row = List.of(middle, first, second, third, end);
        for (int k = 1; k < row.size(); k++) {
            assertThat(distance(row.get(k), row.get(k - 1))).isCloseTo(distance(middle, first), within(1e-12));
            double[] place = TenTen.position(row.get(k)).orElseThrow();
            assertThat(Math.hypot(place[0], Math.hypot(place[1], place[2]))).isCloseTo(1, within(1e-12));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "Z", "Fp1-F7", "Fp3", "C11", "A7", "T1", "LIFG", "EOG1", "MEG 0111"})
    void leavesOtherNamesAlone(String name) {
        assertThat(TenTen.position(name)).isEmpty();
    }

    @Test
    void knowsEveryScalpElectrodeOfTheErpStudy() throws IOException {
        List<String> names = Files.readAllLines(Prerequisites.sharedData("visual-erp/channels.txt"));
        assertThat(names).filteredOn(name -> TenTen.position(name).isEmpty()).containsExactly("X", "nd", "Y");
    }

    private static double distance(String one, String other) {
        double[] a = TenTen.position(one).orElseThrow();
        double[] b = TenTen.position(other).orElseThrow();
        return Math.hypot(a[0] - b[0], Math.hypot(a[1] - b[1], a[2] - b[2]));
    }
}
