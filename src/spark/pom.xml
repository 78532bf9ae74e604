<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.shica</groupId>
    <artifactId>shica-parent</artifactId>
    <version>1.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>shica-spark</artifactId>
  <description>Shared ICA on Apache Spark</description>

  <properties>
    <!-- Patch releases are binary compatible; the script ci tests the jar on a 4.1 distribution. -->
    <spark.version>4.1.4</spark.version>
    <!-- What spark-submit would add. The optimising compiler would cost these short tests more than it saves; the
         script ci runs them with it, on the vector kernels. -->
    <test.jvm.flags>-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Dshica.kernel=scalar --enable-native-access=ALL-UNNAMED
      --add-opens java.base/java.lang=ALL-UNNAMED --add-opens java.base/java.lang.invoke=ALL-UNNAMED
      --add-opens java.base/java.nio=ALL-UNNAMED --add-opens java.base/java.util=ALL-UNNAMED
      --add-opens java.base/sun.nio.ch=ALL-UNNAMED</test.jvm.flags>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.shica</groupId>
      <artifactId>shica-cli</artifactId>
      <version>${project.version}</version>
      <exclusions>
        <!-- Spark brings its own logger. -->
        <exclusion>
          <groupId>org.slf4j</groupId>
          <artifactId>slf4j-nop</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-mllib_2.13</artifactId>
      <version>${spark.version}</version>
      <scope>provided</scope>
    </dependency>
    <!-- Spark's own version. Left to itself, Maven takes an older one from a library that mllib uses. -->
    <dependency>
      <groupId>org.scala-lang</groupId>
      <artifactId>scala-library</artifactId>
      <version>2.13.17</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <environmentVariables>
            <SPARK_LOCAL_IP>127.0.0.1</SPARK_LOCAL_IP>
          </environmentVariables>
        </configuration>
      </plugin>
      <!-- The jar for spark-submit. Nothing is relocated: JavaCPP finds its natives by the names of their packages. -->
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <version>3.6.1</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals><goal>shade</goal></goals>
            <configuration>
              <outputFile>${project.build.directory}/shica-spark.jar</outputFile>
              <createDependencyReducedPom>false</createDependencyReducedPom>
              <artifactSet>
                <excludes>
                  <!-- Only the paper's figures need it. -->
                  <exclude>org.jfree:*</exclude>
                  <!-- Spark has these, and its own copies would be loaded first. -->
                  <exclude>com.fasterxml.jackson.core:*</exclude>
                  <exclude>com.ning:*</exclude>
                  <exclude>commons-codec:*</exclude>
                  <exclude>commons-io:*</exclude>
                  <exclude>org.apache.commons:*</exclude>
                  <exclude>org.lz4:*</exclude>
                  <exclude>at.yawk.lz4:*</exclude>
                  <exclude>org.slf4j:*</exclude>
                </excludes>
              </artifactSet>
              <filters>
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>**/module-info.class</exclude>
                    <exclude>META-INF/MANIFEST.MF</exclude>
                    <exclude>META-INF/native-image/**</exclude>
                    <exclude>org/bytedeco/openblas/*/include/**</exclude>
                    <exclude>org/bytedeco/openblas/*/lib/**</exclude>
                  </excludes>
                </filter>
                <!-- JavaCPP reads its versions from these files, so one copy must stay. -->
                <filter>
                  <artifact>org.bytedeco:*:jar:*-*</artifact>
                  <excludes>
                    <exclude>META-INF/maven/**</exclude>
                  </excludes>
                </filter>
              </filters>
              <transformers>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ServicesResourceTransformer"/>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                  <mainClass>org.shica.spark.internal.submit.Main</mainClass>
                </transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.IncludeResourceTransformer">
                  <resource>META-INF/shica/LICENSE</resource>
                  <file>${maven.multiModuleProjectDirectory}/LICENSE</file>
                </transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.IncludeResourceTransformer">
                  <resource>META-INF/shica/THIRD-PARTY-NOTICES.md</resource>
                  <file>${maven.multiModuleProjectDirectory}/THIRD-PARTY-NOTICES.md</file>
                </transformer>
              </transformers>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>all-platforms</id>
      <dependencies>
        <dependency>
          <groupId>org.shica</groupId>
          <artifactId>shica-natives</artifactId>
          <version>${project.version}</version>
          <type>pom</type>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
