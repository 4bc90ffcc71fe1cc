<?xml version="1.0" encoding="utf-8" standalone="no"?>
<problem revision="1" short-name="signed-sum" url="https://example.org/signed-sum">
    <names>
        <name language="russian" value="Сумма"/>
        <name language="english" value="Plus &amp; Minus"/>
    </names>
    <judging input-file="" output-file="" run-count="1">
        <testset name="tests">
            <time-limit>1500</time-limit>
            <memory-limit>134217728</memory-limit>
            <test-count>5</test-count>
            <input-path-pattern>tests/%02d</input-path-pattern>
            <answer-path-pattern>tests/%02d.a</answer-path-pattern>
            <tests>
                <test group="0" method="manual" points="0.0" sample="true"/>
                <test group="1" method="manual" points="30.0"/>
                <test cmd="count 1 10" group="1" method="generated" points="0.0"/>
                <test cmd="count -9 -1" group="2" method="generated" points="35.0"/>
                <test cmd="count -9 3" group="2" method="generated" points="35.0"/>
            </tests>
            <groups>
                <group name="0" points="0.0" points-policy="complete-group"/>
                <group name="1" points="30.0" points-policy="complete-group"/>
                <group name="2" points-policy="each-test">
                    <dependencies>
                        <dependency group="1"/>
                    </dependencies>
                </group>
            </groups>
        </testset>
    </judging>
    <files>
        <executables>
            <executable>
                <source path="files/count.rs" type="rust"/>
            </executable>
        </executables>
    </files>
    <assets>
        <checker type="testlib">
            <source path="files/check.rs" type="rust"/>
        </checker>
        <validators>
            <validator>
                <source path="files/signs.rs" type="rust"/>
            </validator>
        </validators>
        <solutions>
            <solution tag="main">
                <source path="solutions/right.rs" type="rust"/>
            </solution>
            <solution tag="wrong-answer">
                <source path="solutions/wrong.rs" type="rust"/>
            </solution>
        </solutions>
    </assets>
</problem>
