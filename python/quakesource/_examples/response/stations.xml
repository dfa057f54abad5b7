<?xml version='1.0' encoding='UTF-8'?>
<FDSNStationXML xmlns="http://www.fdsn.org/xml/station/1" schemaVersion="1.2">
  <Source>NCEDC</Source>
  <Module/>
  <ModuleURI/>
  <Created>2026-12-21T05:36:40.723602Z</Created>
  <Network code="NP">
    <Description>source</Description>
    <Station code="1765">
      <Description>{"standard": {"instrument_period": NaN, "instrument_damping": NaN, "process_time": "", "process_level": "raw counts", "structure_type": "", "corner_frequency": NaN, "source_file": "NP.1765..HNN__20140824T102014Z__20140824T102744Z.mseed", "source_format": "fdsn"}, "format_specific": {}}</Description>
      <Latitude unit="DEGREES">38.33046</Latitude>
      <Longitude unit="DEGREES">-122.31845</Longitude>
      <Elevation>23.0</Elevation>
      <Site>
        <Name>CA:Napa;FS 3</Name>
      </Site>
      <CreationDate>1970-01-01T00:00:00.000000Z</CreationDate>
      <TotalNumberChannels>3</TotalNumberChannels>
      <Channel code="HNN" locationCode="">
        <Comment>
          <Value></Value>
        </Comment>
        <Latitude unit="DEGREES">38.33046</Latitude>
        <Longitude unit="DEGREES">-122.31845</Longitude>
        <Elevation>23.0</Elevation>
        <Depth unit="METERS">0.0</Depth>
        <Azimuth unit="DEGREES">0.0</Azimuth>
        <SampleRate unit="SAMPLES/S">200.0</SampleRate>
        <Sensor>
          <Type>None None None Episensor</Type>
          <SerialNumber></SerialNumber>
        </Sensor>
        <Response>
          <InstrumentSensitivity>
            <Value>426141.261</Value>
            <Frequency>1.0</Frequency>
            <InputUnits>
              <Name>M/S**2</Name>
              <Description>Acceleration in Meters Per Second Per Second</Description>
            </InputUnits>
            <OutputUnits>
              <Name>COUNTS</Name>
              <Description>Digital Counts</Description>
            </OutputUnits>
          </InstrumentSensitivity>
          <Stage number="1">
            <PolesZeros>
              <InputUnits>
                <Name>M/S**2</Name>
                <Description>Acceleration in Meters Per Second Per Second</Description>
              </InputUnits>
              <OutputUnits>
                <Name>V</Name>
                <Description>Volts</Description>
              </OutputUnits>
              <PzTransferFunctionType>LAPLACE (RADIANS/SECOND)</PzTransferFunctionType>
              <NormalizationFactor>24595687904428.0</NormalizationFactor>
              <NormalizationFrequency unit="HERTZ">1.0</NormalizationFrequency>
              <Pole number="0">
                <Real>-981.002048967782</Real>
                <Imaginary>1008.9979979</Imaginary>
              </Pole>
              <Pole number="1">
                <Real>-981.002048967782</Real>
                <Imaginary>-1008.9979979</Imaginary>
              </Pole>
              <Pole number="2">
                <Real>-3289.99260017306</Real>
                <Imaginary>1263.01965667825</Imaginary>
              </Pole>
              <Pole number="3">
                <Real>-3289.99260017306</Real>
                <Imaginary>-1263.01965667825</Imaginary>
              </Pole>
            </PolesZeros>
            <StageGain>
              <Value>0.127</Value>
              <Frequency>1.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="2">
            <Coefficients>
              <InputUnits>
                <Name>V</Name>
                <Description>Volts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <CfTransferFunctionType>DIGITAL</CfTransferFunctionType>
            </Coefficients>
            <Decimation>
              <InputSampleRate unit="HERTZ">2000.0</InputSampleRate>
              <Factor>1</Factor>
              <Offset>0</Offset>
              <Delay>0.0</Delay>
              <Correction>0.0</Correction>
            </Decimation>
            <StageGain>
              <Value>3355443.0</Value>
              <Frequency>1.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="3">
            <FIR name="FIR_Etna_A_200">
              <InputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <Symmetry>ODD</Symmetry>
              <NumeratorCoefficient i="0">1.2e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="1">-6e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="2">-7.27e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="3">-3.207e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="4">-9.632e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="5">-0.00022495</NumeratorCoefficient>
              <NumeratorCoefficient i="6">-0.00042784</NumeratorCoefficient>
              <NumeratorCoefficient i="7">-0.00066984</NumeratorCoefficient>
              <NumeratorCoefficient i="8">-0.00084126</NumeratorCoefficient>
              <NumeratorCoefficient i="9">-0.00074971</NumeratorCoefficient>
              <NumeratorCoefficient i="10">-0.0001651</NumeratorCoefficient>
              <NumeratorCoefficient i="11">0.0010699</NumeratorCoefficient>
              <NumeratorCoefficient i="12">0.00288117</NumeratorCoefficient>
              <NumeratorCoefficient i="13">0.00481701</NumeratorCoefficient>
              <NumeratorCoefficient i="14">0.00601399</NumeratorCoefficient>
              <NumeratorCoefficient i="15">0.00536406</NumeratorCoefficient>
              <NumeratorCoefficient i="16">0.00191724</NumeratorCoefficient>
              <NumeratorCoefficient i="17">-0.0045563</NumeratorCoefficient>
              <NumeratorCoefficient i="18">-0.0130409</NumeratorCoefficient>
              <NumeratorCoefficient i="19">-0.0210427</NumeratorCoefficient>
              <NumeratorCoefficient i="20">-0.0248785</NumeratorCoefficient>
              <NumeratorCoefficient i="21">-0.02055144</NumeratorCoefficient>
              <NumeratorCoefficient i="22">-0.00504291</NumeratorCoefficient>
              <NumeratorCoefficient i="23">0.02237165</NumeratorCoefficient>
              <NumeratorCoefficient i="24">0.05928445</NumeratorCoefficient>
              <NumeratorCoefficient i="25">0.10020459</NumeratorCoefficient>
              <NumeratorCoefficient i="26">0.13763285</NumeratorCoefficient>
              <NumeratorCoefficient i="27">0.16392577</NumeratorCoefficient>
              <NumeratorCoefficient i="28">0.17339122</NumeratorCoefficient>
            </FIR>
            <Decimation>
              <InputSampleRate unit="HERTZ">2000.0</InputSampleRate>
              <Factor>5</Factor>
              <Offset>0</Offset>
              <Delay>0.014</Delay>
              <Correction>0.014</Correction>
            </Decimation>
            <StageGain>
              <Value>1.0</Value>
              <Frequency>0.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="4">
            <FIR name="FIR_Etna_B_200">
              <InputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <Symmetry>ODD</Symmetry>
              <NumeratorCoefficient i="0">6e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="1">1.55e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="2">-2.26e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="3">-1.681e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="4">-3.362e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="5">-2.73e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="6">1.156e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="7">4.172e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="8">9.78e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="9">-5.686e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="10">-5.186e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="11">5.221e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="12">0.00010896</NumeratorCoefficient>
              <NumeratorCoefficient i="13">-1.156e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="14">-0.00016463</NumeratorCoefficient>
              <NumeratorCoefficient i="15">-7.641e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="16">0.00019097</NumeratorCoefficient>
              <NumeratorCoefficient i="17">0.00021076</NumeratorCoefficient>
              <NumeratorCoefficient i="18">-0.00015306</NumeratorCoefficient>
              <NumeratorCoefficient i="19">-0.00036979</NumeratorCoefficient>
              <NumeratorCoefficient i="20">1.884e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="21">0.00050938</NumeratorCoefficient>
              <NumeratorCoefficient i="22">0.00022852</NumeratorCoefficient>
              <NumeratorCoefficient i="23">-0.00056541</NumeratorCoefficient>
              <NumeratorCoefficient i="24">-0.00057662</NumeratorCoefficient>
              <NumeratorCoefficient i="25">0.00046456</NumeratorCoefficient>
              <NumeratorCoefficient i="26">0.00097203</NumeratorCoefficient>
              <NumeratorCoefficient i="27">-0.00014412</NumeratorCoefficient>
              <NumeratorCoefficient i="28">-0.00131798</NumeratorCoefficient>
              <NumeratorCoefficient i="29">-0.00042439</NumeratorCoefficient>
              <NumeratorCoefficient i="30">0.00148249</NumeratorCoefficient>
              <NumeratorCoefficient i="31">0.00121105</NumeratorCoefficient>
              <NumeratorCoefficient i="32">-0.0013206</NumeratorCoefficient>
              <NumeratorCoefficient i="33">-0.00210965</NumeratorCoefficient>
              <NumeratorCoefficient i="34">0.00070846</NumeratorCoefficient>
              <NumeratorCoefficient i="35">0.00293458</NumeratorCoefficient>
              <NumeratorCoefficient i="36">0.00041425</NumeratorCoefficient>
              <NumeratorCoefficient i="37">-0.00343633</NumeratorCoefficient>
              <NumeratorCoefficient i="38">-0.00200474</NumeratorCoefficient>
              <NumeratorCoefficient i="39">0.00333858</NumeratorCoefficient>
              <NumeratorCoefficient i="40">0.00388706</NumeratorCoefficient>
              <NumeratorCoefficient i="41">-0.00239384</NumeratorCoefficient>
              <NumeratorCoefficient i="42">-0.00574386</NumeratorCoefficient>
              <NumeratorCoefficient i="43">0.00045073</NumeratorCoefficient>
              <NumeratorCoefficient i="44">0.00713658</NumeratorCoefficient>
              <NumeratorCoefficient i="45">0.00248027</NumeratorCoefficient>
              <NumeratorCoefficient i="46">-0.00755632</NumeratorCoefficient>
              <NumeratorCoefficient i="47">-0.00617528</NumeratorCoefficient>
              <NumeratorCoefficient i="48">0.00650048</NumeratorCoefficient>
              <NumeratorCoefficient i="49">0.0101701</NumeratorCoefficient>
              <NumeratorCoefficient i="50">-0.00356448</NumeratorCoefficient>
              <NumeratorCoefficient i="51">-0.01376915</NumeratorCoefficient>
              <NumeratorCoefficient i="52">-0.00146592</NumeratorCoefficient>
              <NumeratorCoefficient i="53">0.01608443</NumeratorCoefficient>
              <NumeratorCoefficient i="54">0.00854254</NumeratorCoefficient>
              <NumeratorCoefficient i="55">-0.01609099</NumeratorCoefficient>
              <NumeratorCoefficient i="56">-0.0173173</NumeratorCoefficient>
              <NumeratorCoefficient i="57">0.01266038</NumeratorCoefficient>
              <NumeratorCoefficient i="58">0.0271523</NumeratorCoefficient>
              <NumeratorCoefficient i="59">-0.00448489</NumeratorCoefficient>
              <NumeratorCoefficient i="60">-0.03718054</NumeratorCoefficient>
              <NumeratorCoefficient i="61">-0.01035464</NumeratorCoefficient>
              <NumeratorCoefficient i="62">0.04641104</NumeratorCoefficient>
              <NumeratorCoefficient i="63">0.03613663</NumeratorCoefficient>
              <NumeratorCoefficient i="64">-0.05386257</NumeratorCoefficient>
              <NumeratorCoefficient i="65">-0.08853483</NumeratorCoefficient>
              <NumeratorCoefficient i="66">0.05870545</NumeratorCoefficient>
              <NumeratorCoefficient i="67">0.31224155</NumeratorCoefficient>
              <NumeratorCoefficient i="68">0.43956161</NumeratorCoefficient>
            </FIR>
            <Decimation>
              <InputSampleRate unit="HERTZ">400.0</InputSampleRate>
              <Factor>2</Factor>
              <Offset>0</Offset>
              <Delay>0.17</Delay>
              <Correction>0.17</Correction>
            </Decimation>
            <StageGain>
              <Value>1.0</Value>
              <Frequency>0.0</Frequency>
            </StageGain>
          </Stage>
        </Response>
      </Channel>
      <Channel code="HNZ" locationCode="">
        <Comment>
          <Value></Value>
        </Comment>
        <Latitude unit="DEGREES">38.33046</Latitude>
        <Longitude unit="DEGREES">-122.31845</Longitude>
        <Elevation>23.0</Elevation>
        <Depth unit="METERS">0.0</Depth>
        <Azimuth unit="DEGREES">0.0</Azimuth>
        <SampleRate unit="SAMPLES/S">200.0</SampleRate>
        <Sensor>
          <Type>None None None Episensor</Type>
          <SerialNumber></SerialNumber>
        </Sensor>
        <Response>
          <InstrumentSensitivity>
            <Value>426141.261</Value>
            <Frequency>1.0</Frequency>
            <InputUnits>
              <Name>M/S**2</Name>
              <Description>Acceleration in Meters Per Second Per Second</Description>
            </InputUnits>
            <OutputUnits>
              <Name>COUNTS</Name>
              <Description>Digital Counts</Description>
            </OutputUnits>
          </InstrumentSensitivity>
          <Stage number="1">
            <PolesZeros>
              <InputUnits>
                <Name>M/S**2</Name>
                <Description>Acceleration in Meters Per Second Per Second</Description>
              </InputUnits>
              <OutputUnits>
                <Name>V</Name>
                <Description>Volts</Description>
              </OutputUnits>
              <PzTransferFunctionType>LAPLACE (RADIANS/SECOND)</PzTransferFunctionType>
              <NormalizationFactor>24595687904428.0</NormalizationFactor>
              <NormalizationFrequency unit="HERTZ">1.0</NormalizationFrequency>
              <Pole number="0">
                <Real>-981.002048967782</Real>
                <Imaginary>1008.9979979</Imaginary>
              </Pole>
              <Pole number="1">
                <Real>-981.002048967782</Real>
                <Imaginary>-1008.9979979</Imaginary>
              </Pole>
              <Pole number="2">
                <Real>-3289.99260017306</Real>
                <Imaginary>1263.01965667825</Imaginary>
              </Pole>
              <Pole number="3">
                <Real>-3289.99260017306</Real>
                <Imaginary>-1263.01965667825</Imaginary>
              </Pole>
            </PolesZeros>
            <StageGain>
              <Value>0.127</Value>
              <Frequency>1.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="2">
            <Coefficients>
              <InputUnits>
                <Name>V</Name>
                <Description>Volts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <CfTransferFunctionType>DIGITAL</CfTransferFunctionType>
            </Coefficients>
            <Decimation>
              <InputSampleRate unit="HERTZ">2000.0</InputSampleRate>
              <Factor>1</Factor>
              <Offset>0</Offset>
              <Delay>0.0</Delay>
              <Correction>0.0</Correction>
            </Decimation>
            <StageGain>
              <Value>3355443.0</Value>
              <Frequency>1.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="3">
            <FIR name="FIR_Etna_A_200">
              <InputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <Symmetry>ODD</Symmetry>
              <NumeratorCoefficient i="0">1.2e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="1">-6e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="2">-7.27e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="3">-3.207e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="4">-9.632e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="5">-0.00022495</NumeratorCoefficient>
              <NumeratorCoefficient i="6">-0.00042784</NumeratorCoefficient>
              <NumeratorCoefficient i="7">-0.00066984</NumeratorCoefficient>
              <NumeratorCoefficient i="8">-0.00084126</NumeratorCoefficient>
              <NumeratorCoefficient i="9">-0.00074971</NumeratorCoefficient>
              <NumeratorCoefficient i="10">-0.0001651</NumeratorCoefficient>
              <NumeratorCoefficient i="11">0.0010699</NumeratorCoefficient>
              <NumeratorCoefficient i="12">0.00288117</NumeratorCoefficient>
              <NumeratorCoefficient i="13">0.00481701</NumeratorCoefficient>
              <NumeratorCoefficient i="14">0.00601399</NumeratorCoefficient>
              <NumeratorCoefficient i="15">0.00536406</NumeratorCoefficient>
              <NumeratorCoefficient i="16">0.00191724</NumeratorCoefficient>
              <NumeratorCoefficient i="17">-0.0045563</NumeratorCoefficient>
              <NumeratorCoefficient i="18">-0.0130409</NumeratorCoefficient>
              <NumeratorCoefficient i="19">-0.0210427</NumeratorCoefficient>
              <NumeratorCoefficient i="20">-0.0248785</NumeratorCoefficient>
              <NumeratorCoefficient i="21">-0.02055144</NumeratorCoefficient>
              <NumeratorCoefficient i="22">-0.00504291</NumeratorCoefficient>
              <NumeratorCoefficient i="23">0.02237165</NumeratorCoefficient>
              <NumeratorCoefficient i="24">0.05928445</NumeratorCoefficient>
              <NumeratorCoefficient i="25">0.10020459</NumeratorCoefficient>
              <NumeratorCoefficient i="26">0.13763285</NumeratorCoefficient>
              <NumeratorCoefficient i="27">0.16392577</NumeratorCoefficient>
              <NumeratorCoefficient i="28">0.17339122</NumeratorCoefficient>
            </FIR>
            <Decimation>
              <InputSampleRate unit="HERTZ">2000.0</InputSampleRate>
              <Factor>5</Factor>
              <Offset>0</Offset>
              <Delay>0.014</Delay>
              <Correction>0.014</Correction>
            </Decimation>
            <StageGain>
              <Value>1.0</Value>
              <Frequency>0.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="4">
            <FIR name="FIR_Etna_B_200">
              <InputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <Symmetry>ODD</Symmetry>
              <NumeratorCoefficient i="0">6e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="1">1.55e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="2">-2.26e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="3">-1.681e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="4">-3.362e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="5">-2.73e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="6">1.156e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="7">4.172e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="8">9.78e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="9">-5.686e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="10">-5.186e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="11">5.221e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="12">0.00010896</NumeratorCoefficient>
              <NumeratorCoefficient i="13">-1.156e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="14">-0.00016463</NumeratorCoefficient>
              <NumeratorCoefficient i="15">-7.641e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="16">0.00019097</NumeratorCoefficient>
              <NumeratorCoefficient i="17">0.00021076</NumeratorCoefficient>
              <NumeratorCoefficient i="18">-0.00015306</NumeratorCoefficient>
              <NumeratorCoefficient i="19">-0.00036979</NumeratorCoefficient>
              <NumeratorCoefficient i="20">1.884e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="21">0.00050938</NumeratorCoefficient>
              <NumeratorCoefficient i="22">0.00022852</NumeratorCoefficient>
              <NumeratorCoefficient i="23">-0.00056541</NumeratorCoefficient>
              <NumeratorCoefficient i="24">-0.00057662</NumeratorCoefficient>
              <NumeratorCoefficient i="25">0.00046456</NumeratorCoefficient>
              <NumeratorCoefficient i="26">0.00097203</NumeratorCoefficient>
              <NumeratorCoefficient i="27">-0.00014412</NumeratorCoefficient>
              <NumeratorCoefficient i="28">-0.00131798</NumeratorCoefficient>
              <NumeratorCoefficient i="29">-0.00042439</NumeratorCoefficient>
              <NumeratorCoefficient i="30">0.00148249</NumeratorCoefficient>
              <NumeratorCoefficient i="31">0.00121105</NumeratorCoefficient>
              <NumeratorCoefficient i="32">-0.0013206</NumeratorCoefficient>
              <NumeratorCoefficient i="33">-0.00210965</NumeratorCoefficient>
              <NumeratorCoefficient i="34">0.00070846</NumeratorCoefficient>
              <NumeratorCoefficient i="35">0.00293458</NumeratorCoefficient>
              <NumeratorCoefficient i="36">0.00041425</NumeratorCoefficient>
              <NumeratorCoefficient i="37">-0.00343633</NumeratorCoefficient>
              <NumeratorCoefficient i="38">-0.00200474</NumeratorCoefficient>
              <NumeratorCoefficient i="39">0.00333858</NumeratorCoefficient>
              <NumeratorCoefficient i="40">0.00388706</NumeratorCoefficient>
              <NumeratorCoefficient i="41">-0.00239384</NumeratorCoefficient>
              <NumeratorCoefficient i="42">-0.00574386</NumeratorCoefficient>
              <NumeratorCoefficient i="43">0.00045073</NumeratorCoefficient>
              <NumeratorCoefficient i="44">0.00713658</NumeratorCoefficient>
              <NumeratorCoefficient i="45">0.00248027</NumeratorCoefficient>
              <NumeratorCoefficient i="46">-0.00755632</NumeratorCoefficient>
              <NumeratorCoefficient i="47">-0.00617528</NumeratorCoefficient>
              <NumeratorCoefficient i="48">0.00650048</NumeratorCoefficient>
              <NumeratorCoefficient i="49">0.0101701</NumeratorCoefficient>
              <NumeratorCoefficient i="50">-0.00356448</NumeratorCoefficient>
              <NumeratorCoefficient i="51">-0.01376915</NumeratorCoefficient>
              <NumeratorCoefficient i="52">-0.00146592</NumeratorCoefficient>
              <NumeratorCoefficient i="53">0.01608443</NumeratorCoefficient>
              <NumeratorCoefficient i="54">0.00854254</NumeratorCoefficient>
              <NumeratorCoefficient i="55">-0.01609099</NumeratorCoefficient>
              <NumeratorCoefficient i="56">-0.0173173</NumeratorCoefficient>
              <NumeratorCoefficient i="57">0.01266038</NumeratorCoefficient>
              <NumeratorCoefficient i="58">0.0271523</NumeratorCoefficient>
              <NumeratorCoefficient i="59">-0.00448489</NumeratorCoefficient>
              <NumeratorCoefficient i="60">-0.03718054</NumeratorCoefficient>
              <NumeratorCoefficient i="61">-0.01035464</NumeratorCoefficient>
              <NumeratorCoefficient i="62">0.04641104</NumeratorCoefficient>
              <NumeratorCoefficient i="63">0.03613663</NumeratorCoefficient>
              <NumeratorCoefficient i="64">-0.05386257</NumeratorCoefficient>
              <NumeratorCoefficient i="65">-0.08853483</NumeratorCoefficient>
              <NumeratorCoefficient i="66">0.05870545</NumeratorCoefficient>
              <NumeratorCoefficient i="67">0.31224155</NumeratorCoefficient>
              <NumeratorCoefficient i="68">0.43956161</NumeratorCoefficient>
            </FIR>
            <Decimation>
              <InputSampleRate unit="HERTZ">400.0</InputSampleRate>
              <Factor>2</Factor>
              <Offset>0</Offset>
              <Delay>0.17</Delay>
              <Correction>0.17</Correction>
            </Decimation>
            <StageGain>
              <Value>1.0</Value>
              <Frequency>0.0</Frequency>
            </StageGain>
          </Stage>
        </Response>
      </Channel>
      <Channel code="HNE" locationCode="">
        <Comment>
          <Value></Value>
        </Comment>
        <Latitude unit="DEGREES">38.33046</Latitude>
        <Longitude unit="DEGREES">-122.31845</Longitude>
        <Elevation>23.0</Elevation>
        <Depth unit="METERS">0.0</Depth>
        <Azimuth unit="DEGREES">90.0</Azimuth>
        <SampleRate unit="SAMPLES/S">200.0</SampleRate>
        <Sensor>
          <Type>None None None Episensor</Type>
          <SerialNumber></SerialNumber>
        </Sensor>
        <Response>
          <InstrumentSensitivity>
            <Value>426141.261</Value>
            <Frequency>1.0</Frequency>
            <InputUnits>
              <Name>M/S**2</Name>
              <Description>Acceleration in Meters Per Second Per Second</Description>
            </InputUnits>
            <OutputUnits>
              <Name>COUNTS</Name>
              <Description>Digital Counts</Description>
            </OutputUnits>
          </InstrumentSensitivity>
          <Stage number="1">
            <PolesZeros>
              <InputUnits>
                <Name>M/S**2</Name>
                <Description>Acceleration in Meters Per Second Per Second</Description>
              </InputUnits>
              <OutputUnits>
                <Name>V</Name>
                <Description>Volts</Description>
              </OutputUnits>
              <PzTransferFunctionType>LAPLACE (RADIANS/SECOND)</PzTransferFunctionType>
              <NormalizationFactor>24595687904428.0</NormalizationFactor>
              <NormalizationFrequency unit="HERTZ">1.0</NormalizationFrequency>
              <Pole number="0">
                <Real>-981.002048967782</Real>
                <Imaginary>1008.9979979</Imaginary>
              </Pole>
              <Pole number="1">
                <Real>-981.002048967782</Real>
                <Imaginary>-1008.9979979</Imaginary>
              </Pole>
              <Pole number="2">
                <Real>-3289.99260017306</Real>
                <Imaginary>1263.01965667825</Imaginary>
              </Pole>
              <Pole number="3">
                <Real>-3289.99260017306</Real>
                <Imaginary>-1263.01965667825</Imaginary>
              </Pole>
            </PolesZeros>
            <StageGain>
              <Value>0.127</Value>
              <Frequency>1.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="2">
            <Coefficients>
              <InputUnits>
                <Name>V</Name>
                <Description>Volts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <CfTransferFunctionType>DIGITAL</CfTransferFunctionType>
            </Coefficients>
            <Decimation>
              <InputSampleRate unit="HERTZ">2000.0</InputSampleRate>
              <Factor>1</Factor>
              <Offset>0</Offset>
              <Delay>0.0</Delay>
              <Correction>0.0</Correction>
            </Decimation>
            <StageGain>
              <Value>3355443.0</Value>
              <Frequency>1.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="3">
            <FIR name="FIR_Etna_A_200">
              <InputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <Symmetry>ODD</Symmetry>
              <NumeratorCoefficient i="0">1.2e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="1">-6e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="2">-7.27e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="3">-3.207e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="4">-9.632e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="5">-0.00022495</NumeratorCoefficient>
              <NumeratorCoefficient i="6">-0.00042784</NumeratorCoefficient>
              <NumeratorCoefficient i="7">-0.00066984</NumeratorCoefficient>
              <NumeratorCoefficient i="8">-0.00084126</NumeratorCoefficient>
              <NumeratorCoefficient i="9">-0.00074971</NumeratorCoefficient>
              <NumeratorCoefficient i="10">-0.0001651</NumeratorCoefficient>
              <NumeratorCoefficient i="11">0.0010699</NumeratorCoefficient>
              <NumeratorCoefficient i="12">0.00288117</NumeratorCoefficient>
              <NumeratorCoefficient i="13">0.00481701</NumeratorCoefficient>
              <NumeratorCoefficient i="14">0.00601399</NumeratorCoefficient>
              <NumeratorCoefficient i="15">0.00536406</NumeratorCoefficient>
              <NumeratorCoefficient i="16">0.00191724</NumeratorCoefficient>
              <NumeratorCoefficient i="17">-0.0045563</NumeratorCoefficient>
              <NumeratorCoefficient i="18">-0.0130409</NumeratorCoefficient>
              <NumeratorCoefficient i="19">-0.0210427</NumeratorCoefficient>
              <NumeratorCoefficient i="20">-0.0248785</NumeratorCoefficient>
              <NumeratorCoefficient i="21">-0.02055144</NumeratorCoefficient>
              <NumeratorCoefficient i="22">-0.00504291</NumeratorCoefficient>
              <NumeratorCoefficient i="23">0.02237165</NumeratorCoefficient>
              <NumeratorCoefficient i="24">0.05928445</NumeratorCoefficient>
              <NumeratorCoefficient i="25">0.10020459</NumeratorCoefficient>
              <NumeratorCoefficient i="26">0.13763285</NumeratorCoefficient>
              <NumeratorCoefficient i="27">0.16392577</NumeratorCoefficient>
              <NumeratorCoefficient i="28">0.17339122</NumeratorCoefficient>
            </FIR>
            <Decimation>
              <InputSampleRate unit="HERTZ">2000.0</InputSampleRate>
              <Factor>5</Factor>
              <Offset>0</Offset>
              <Delay>0.014</Delay>
              <Correction>0.014</Correction>
            </Decimation>
            <StageGain>
              <Value>1.0</Value>
              <Frequency>0.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="4">
            <FIR name="FIR_Etna_B_200">
              <InputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <Symmetry>ODD</Symmetry>
              <NumeratorCoefficient i="0">6e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="1">1.55e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="2">-2.26e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="3">-1.681e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="4">-3.362e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="5">-2.73e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="6">1.156e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="7">4.172e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="8">9.78e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="9">-5.686e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="10">-5.186e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="11">5.221e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="12">0.00010896</NumeratorCoefficient>
              <NumeratorCoefficient i="13">-1.156e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="14">-0.00016463</NumeratorCoefficient>
              <NumeratorCoefficient i="15">-7.641e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="16">0.00019097</NumeratorCoefficient>
              <NumeratorCoefficient i="17">0.00021076</NumeratorCoefficient>
              <NumeratorCoefficient i="18">-0.00015306</NumeratorCoefficient>
              <NumeratorCoefficient i="19">-0.00036979</NumeratorCoefficient>
              <NumeratorCoefficient i="20">1.884e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="21">0.00050938</NumeratorCoefficient>
              <NumeratorCoefficient i="22">0.00022852</NumeratorCoefficient>
              <NumeratorCoefficient i="23">-0.00056541</NumeratorCoefficient>
              <NumeratorCoefficient i="24">-0.00057662</NumeratorCoefficient>
              <NumeratorCoefficient i="25">0.00046456</NumeratorCoefficient>
              <NumeratorCoefficient i="26">0.00097203</NumeratorCoefficient>
              <NumeratorCoefficient i="27">-0.00014412</NumeratorCoefficient>
              <NumeratorCoefficient i="28">-0.00131798</NumeratorCoefficient>
              <NumeratorCoefficient i="29">-0.00042439</NumeratorCoefficient>
              <NumeratorCoefficient i="30">0.00148249</NumeratorCoefficient>
              <NumeratorCoefficient i="31">0.00121105</NumeratorCoefficient>
              <NumeratorCoefficient i="32">-0.0013206</NumeratorCoefficient>
              <NumeratorCoefficient i="33">-0.00210965</NumeratorCoefficient>
              <NumeratorCoefficient i="34">0.00070846</NumeratorCoefficient>
              <NumeratorCoefficient i="35">0.00293458</NumeratorCoefficient>
              <NumeratorCoefficient i="36">0.00041425</NumeratorCoefficient>
              <NumeratorCoefficient i="37">-0.00343633</NumeratorCoefficient>
              <NumeratorCoefficient i="38">-0.00200474</NumeratorCoefficient>
              <NumeratorCoefficient i="39">0.00333858</NumeratorCoefficient>
              <NumeratorCoefficient i="40">0.00388706</NumeratorCoefficient>
              <NumeratorCoefficient i="41">-0.00239384</NumeratorCoefficient>
              <NumeratorCoefficient i="42">-0.00574386</NumeratorCoefficient>
              <NumeratorCoefficient i="43">0.00045073</NumeratorCoefficient>
              <NumeratorCoefficient i="44">0.00713658</NumeratorCoefficient>
              <NumeratorCoefficient i="45">0.00248027</NumeratorCoefficient>
              <NumeratorCoefficient i="46">-0.00755632</NumeratorCoefficient>
              <NumeratorCoefficient i="47">-0.00617528</NumeratorCoefficient>
              <NumeratorCoefficient i="48">0.00650048</NumeratorCoefficient>
              <NumeratorCoefficient i="49">0.0101701</NumeratorCoefficient>
              <NumeratorCoefficient i="50">-0.00356448</NumeratorCoefficient>
              <NumeratorCoefficient i="51">-0.01376915</NumeratorCoefficient>
              <NumeratorCoefficient i="52">-0.00146592</NumeratorCoefficient>
              <NumeratorCoefficient i="53">0.01608443</NumeratorCoefficient>
              <NumeratorCoefficient i="54">0.00854254</NumeratorCoefficient>
              <NumeratorCoefficient i="55">-0.01609099</NumeratorCoefficient>
              <NumeratorCoefficient i="56">-0.0173173</NumeratorCoefficient>
              <NumeratorCoefficient i="57">0.01266038</NumeratorCoefficient>
              <NumeratorCoefficient i="58">0.0271523</NumeratorCoefficient>
              <NumeratorCoefficient i="59">-0.00448489</NumeratorCoefficient>
              <NumeratorCoefficient i="60">-0.03718054</NumeratorCoefficient>
              <NumeratorCoefficient i="61">-0.01035464</NumeratorCoefficient>
              <NumeratorCoefficient i="62">0.04641104</NumeratorCoefficient>
              <NumeratorCoefficient i="63">0.03613663</NumeratorCoefficient>
              <NumeratorCoefficient i="64">-0.05386257</NumeratorCoefficient>
              <NumeratorCoefficient i="65">-0.08853483</NumeratorCoefficient>
              <NumeratorCoefficient i="66">0.05870545</NumeratorCoefficient>
              <NumeratorCoefficient i="67">0.31224155</NumeratorCoefficient>
              <NumeratorCoefficient i="68">0.43956161</NumeratorCoefficient>
            </FIR>
            <Decimation>
              <InputSampleRate unit="HERTZ">400.0</InputSampleRate>
              <Factor>2</Factor>
              <Offset>0</Offset>
              <Delay>0.17</Delay>
              <Correction>0.17</Correction>
            </Decimation>
            <StageGain>
              <Value>1.0</Value>
              <Frequency>0.0</Frequency>
            </StageGain>
          </Stage>
        </Response>
      </Channel>
    </Station>
    <Station code="1765">
      <Description>{"standard": {"instrument_period": NaN, "instrument_damping": NaN, "process_time": "", "process_level": "corrected physical units", "structure_type": "", "corner_frequency": NaN, "source_file": "NP.1765..HNN__20140824T102014Z__20140824T102744Z.mseed", "source_format": "fdsn"}, "format_specific": {}}</Description>
      <Latitude unit="DEGREES">38.33046</Latitude>
      <Longitude unit="DEGREES">-122.31845</Longitude>
      <Elevation>23.0</Elevation>
      <Site>
        <Name>CA:Napa;FS 3</Name>
      </Site>
      <CreationDate>1970-01-01T00:00:00.000000Z</CreationDate>
      <TotalNumberChannels>3</TotalNumberChannels>
      <Channel code="HNE" locationCode="">
        <Comment>
          <Value></Value>
        </Comment>
        <Latitude unit="DEGREES">38.33046</Latitude>
        <Longitude unit="DEGREES">-122.31845</Longitude>
        <Elevation>23.0</Elevation>
        <Depth unit="METERS">0.0</Depth>
        <Azimuth unit="DEGREES">90.0</Azimuth>
        <SampleRate unit="SAMPLES/S">200.0</SampleRate>
        <CalibrationUnits>
          <Name>cm/s/s</Name>
        </CalibrationUnits>
        <Sensor>
          <Type>None None None Episensor None None None</Type>
          <SerialNumber></SerialNumber>
        </Sensor>
        <Response>
          <InstrumentSensitivity>
            <Value>426141.261</Value>
            <Frequency>1.0</Frequency>
            <InputUnits>
              <Name>M/S**2</Name>
              <Description>Acceleration in Meters Per Second Per Second</Description>
            </InputUnits>
            <OutputUnits>
              <Name>COUNTS</Name>
              <Description>Digital Counts</Description>
            </OutputUnits>
          </InstrumentSensitivity>
          <Stage number="1">
            <PolesZeros>
              <InputUnits>
                <Name>M/S**2</Name>
                <Description>Acceleration in Meters Per Second Per Second</Description>
              </InputUnits>
              <OutputUnits>
                <Name>V</Name>
                <Description>Volts</Description>
              </OutputUnits>
              <PzTransferFunctionType>LAPLACE (RADIANS/SECOND)</PzTransferFunctionType>
              <NormalizationFactor>24595687904428.0</NormalizationFactor>
              <NormalizationFrequency unit="HERTZ">1.0</NormalizationFrequency>
              <Pole number="0">
                <Real>-981.002048967782</Real>
                <Imaginary>1008.9979979</Imaginary>
              </Pole>
              <Pole number="1">
                <Real>-981.002048967782</Real>
                <Imaginary>-1008.9979979</Imaginary>
              </Pole>
              <Pole number="2">
                <Real>-3289.99260017306</Real>
                <Imaginary>1263.01965667825</Imaginary>
              </Pole>
              <Pole number="3">
                <Real>-3289.99260017306</Real>
                <Imaginary>-1263.01965667825</Imaginary>
              </Pole>
            </PolesZeros>
            <StageGain>
              <Value>0.127</Value>
              <Frequency>1.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="2">
            <Coefficients>
              <InputUnits>
                <Name>V</Name>
                <Description>Volts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <CfTransferFunctionType>DIGITAL</CfTransferFunctionType>
            </Coefficients>
            <Decimation>
              <InputSampleRate unit="HERTZ">2000.0</InputSampleRate>
              <Factor>1</Factor>
              <Offset>0</Offset>
              <Delay>0.0</Delay>
              <Correction>0.0</Correction>
            </Decimation>
            <StageGain>
              <Value>3355443.0</Value>
              <Frequency>1.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="3">
            <FIR name="FIR_Etna_A_200">
              <InputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <Symmetry>ODD</Symmetry>
              <NumeratorCoefficient i="0">1.2e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="1">-6e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="2">-7.27e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="3">-3.207e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="4">-9.632e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="5">-0.00022495</NumeratorCoefficient>
              <NumeratorCoefficient i="6">-0.00042784</NumeratorCoefficient>
              <NumeratorCoefficient i="7">-0.00066984</NumeratorCoefficient>
              <NumeratorCoefficient i="8">-0.00084126</NumeratorCoefficient>
              <NumeratorCoefficient i="9">-0.00074971</NumeratorCoefficient>
              <NumeratorCoefficient i="10">-0.0001651</NumeratorCoefficient>
              <NumeratorCoefficient i="11">0.0010699</NumeratorCoefficient>
              <NumeratorCoefficient i="12">0.00288117</NumeratorCoefficient>
              <NumeratorCoefficient i="13">0.00481701</NumeratorCoefficient>
              <NumeratorCoefficient i="14">0.00601399</NumeratorCoefficient>
              <NumeratorCoefficient i="15">0.00536406</NumeratorCoefficient>
              <NumeratorCoefficient i="16">0.00191724</NumeratorCoefficient>
              <NumeratorCoefficient i="17">-0.0045563</NumeratorCoefficient>
              <NumeratorCoefficient i="18">-0.0130409</NumeratorCoefficient>
              <NumeratorCoefficient i="19">-0.0210427</NumeratorCoefficient>
              <NumeratorCoefficient i="20">-0.0248785</NumeratorCoefficient>
              <NumeratorCoefficient i="21">-0.02055144</NumeratorCoefficient>
              <NumeratorCoefficient i="22">-0.00504291</NumeratorCoefficient>
              <NumeratorCoefficient i="23">0.02237165</NumeratorCoefficient>
              <NumeratorCoefficient i="24">0.05928445</NumeratorCoefficient>
              <NumeratorCoefficient i="25">0.10020459</NumeratorCoefficient>
              <NumeratorCoefficient i="26">0.13763285</NumeratorCoefficient>
              <NumeratorCoefficient i="27">0.16392577</NumeratorCoefficient>
              <NumeratorCoefficient i="28">0.17339122</NumeratorCoefficient>
            </FIR>
            <Decimation>
              <InputSampleRate unit="HERTZ">2000.0</InputSampleRate>
              <Factor>5</Factor>
              <Offset>0</Offset>
              <Delay>0.014</Delay>
              <Correction>0.014</Correction>
            </Decimation>
            <StageGain>
              <Value>1.0</Value>
              <Frequency>0.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="4">
            <FIR name="FIR_Etna_B_200">
              <InputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <Symmetry>ODD</Symmetry>
              <NumeratorCoefficient i="0">6e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="1">1.55e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="2">-2.26e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="3">-1.681e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="4">-3.362e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="5">-2.73e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="6">1.156e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="7">4.172e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="8">9.78e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="9">-5.686e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="10">-5.186e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="11">5.221e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="12">0.00010896</NumeratorCoefficient>
              <NumeratorCoefficient i="13">-1.156e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="14">-0.00016463</NumeratorCoefficient>
              <NumeratorCoefficient i="15">-7.641e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="16">0.00019097</NumeratorCoefficient>
              <NumeratorCoefficient i="17">0.00021076</NumeratorCoefficient>
              <NumeratorCoefficient i="18">-0.00015306</NumeratorCoefficient>
              <NumeratorCoefficient i="19">-0.00036979</NumeratorCoefficient>
              <NumeratorCoefficient i="20">1.884e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="21">0.00050938</NumeratorCoefficient>
              <NumeratorCoefficient i="22">0.00022852</NumeratorCoefficient>
              <NumeratorCoefficient i="23">-0.00056541</NumeratorCoefficient>
              <NumeratorCoefficient i="24">-0.00057662</NumeratorCoefficient>
              <NumeratorCoefficient i="25">0.00046456</NumeratorCoefficient>
              <NumeratorCoefficient i="26">0.00097203</NumeratorCoefficient>
              <NumeratorCoefficient i="27">-0.00014412</NumeratorCoefficient>
              <NumeratorCoefficient i="28">-0.00131798</NumeratorCoefficient>
              <NumeratorCoefficient i="29">-0.00042439</NumeratorCoefficient>
              <NumeratorCoefficient i="30">0.00148249</NumeratorCoefficient>
              <NumeratorCoefficient i="31">0.00121105</NumeratorCoefficient>
              <NumeratorCoefficient i="32">-0.0013206</NumeratorCoefficient>
              <NumeratorCoefficient i="33">-0.00210965</NumeratorCoefficient>
              <NumeratorCoefficient i="34">0.00070846</NumeratorCoefficient>
              <NumeratorCoefficient i="35">0.00293458</NumeratorCoefficient>
              <NumeratorCoefficient i="36">0.00041425</NumeratorCoefficient>
              <NumeratorCoefficient i="37">-0.00343633</NumeratorCoefficient>
              <NumeratorCoefficient i="38">-0.00200474</NumeratorCoefficient>
              <NumeratorCoefficient i="39">0.00333858</NumeratorCoefficient>
              <NumeratorCoefficient i="40">0.00388706</NumeratorCoefficient>
              <NumeratorCoefficient i="41">-0.00239384</NumeratorCoefficient>
              <NumeratorCoefficient i="42">-0.00574386</NumeratorCoefficient>
              <NumeratorCoefficient i="43">0.00045073</NumeratorCoefficient>
              <NumeratorCoefficient i="44">0.00713658</NumeratorCoefficient>
              <NumeratorCoefficient i="45">0.00248027</NumeratorCoefficient>
              <NumeratorCoefficient i="46">-0.00755632</NumeratorCoefficient>
              <NumeratorCoefficient i="47">-0.00617528</NumeratorCoefficient>
              <NumeratorCoefficient i="48">0.00650048</NumeratorCoefficient>
              <NumeratorCoefficient i="49">0.0101701</NumeratorCoefficient>
              <NumeratorCoefficient i="50">-0.00356448</NumeratorCoefficient>
              <NumeratorCoefficient i="51">-0.01376915</NumeratorCoefficient>
              <NumeratorCoefficient i="52">-0.00146592</NumeratorCoefficient>
              <NumeratorCoefficient i="53">0.01608443</NumeratorCoefficient>
              <NumeratorCoefficient i="54">0.00854254</NumeratorCoefficient>
              <NumeratorCoefficient i="55">-0.01609099</NumeratorCoefficient>
              <NumeratorCoefficient i="56">-0.0173173</NumeratorCoefficient>
              <NumeratorCoefficient i="57">0.01266038</NumeratorCoefficient>
              <NumeratorCoefficient i="58">0.0271523</NumeratorCoefficient>
              <NumeratorCoefficient i="59">-0.00448489</NumeratorCoefficient>
              <NumeratorCoefficient i="60">-0.03718054</NumeratorCoefficient>
              <NumeratorCoefficient i="61">-0.01035464</NumeratorCoefficient>
              <NumeratorCoefficient i="62">0.04641104</NumeratorCoefficient>
              <NumeratorCoefficient i="63">0.03613663</NumeratorCoefficient>
              <NumeratorCoefficient i="64">-0.05386257</NumeratorCoefficient>
              <NumeratorCoefficient i="65">-0.08853483</NumeratorCoefficient>
              <NumeratorCoefficient i="66">0.05870545</NumeratorCoefficient>
              <NumeratorCoefficient i="67">0.31224155</NumeratorCoefficient>
              <NumeratorCoefficient i="68">0.43956161</NumeratorCoefficient>
            </FIR>
            <Decimation>
              <InputSampleRate unit="HERTZ">400.0</InputSampleRate>
              <Factor>2</Factor>
              <Offset>0</Offset>
              <Delay>0.17</Delay>
              <Correction>0.17</Correction>
            </Decimation>
            <StageGain>
              <Value>1.0</Value>
              <Frequency>0.0</Frequency>
            </StageGain>
          </Stage>
        </Response>
      </Channel>
      <Channel code="HNN" locationCode="">
        <Comment>
          <Value></Value>
        </Comment>
        <Latitude unit="DEGREES">38.33046</Latitude>
        <Longitude unit="DEGREES">-122.31845</Longitude>
        <Elevation>23.0</Elevation>
        <Depth unit="METERS">0.0</Depth>
        <Azimuth unit="DEGREES">0.0</Azimuth>
        <SampleRate unit="SAMPLES/S">200.0</SampleRate>
        <CalibrationUnits>
          <Name>cm/s/s</Name>
        </CalibrationUnits>
        <Sensor>
          <Type>None None None Episensor None None None</Type>
          <SerialNumber></SerialNumber>
        </Sensor>
        <Response>
          <InstrumentSensitivity>
            <Value>426141.261</Value>
            <Frequency>1.0</Frequency>
            <InputUnits>
              <Name>M/S**2</Name>
              <Description>Acceleration in Meters Per Second Per Second</Description>
            </InputUnits>
            <OutputUnits>
              <Name>COUNTS</Name>
              <Description>Digital Counts</Description>
            </OutputUnits>
          </InstrumentSensitivity>
          <Stage number="1">
            <PolesZeros>
              <InputUnits>
                <Name>M/S**2</Name>
                <Description>Acceleration in Meters Per Second Per Second</Description>
              </InputUnits>
              <OutputUnits>
                <Name>V</Name>
                <Description>Volts</Description>
              </OutputUnits>
              <PzTransferFunctionType>LAPLACE (RADIANS/SECOND)</PzTransferFunctionType>
              <NormalizationFactor>24595687904428.0</NormalizationFactor>
              <NormalizationFrequency unit="HERTZ">1.0</NormalizationFrequency>
              <Pole number="0">
                <Real>-981.002048967782</Real>
                <Imaginary>1008.9979979</Imaginary>
              </Pole>
              <Pole number="1">
                <Real>-981.002048967782</Real>
                <Imaginary>-1008.9979979</Imaginary>
              </Pole>
              <Pole number="2">
                <Real>-3289.99260017306</Real>
                <Imaginary>1263.01965667825</Imaginary>
              </Pole>
              <Pole number="3">
                <Real>-3289.99260017306</Real>
                <Imaginary>-1263.01965667825</Imaginary>
              </Pole>
            </PolesZeros>
            <StageGain>
              <Value>0.127</Value>
              <Frequency>1.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="2">
            <Coefficients>
              <InputUnits>
                <Name>V</Name>
                <Description>Volts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <CfTransferFunctionType>DIGITAL</CfTransferFunctionType>
            </Coefficients>
            <Decimation>
              <InputSampleRate unit="HERTZ">2000.0</InputSampleRate>
              <Factor>1</Factor>
              <Offset>0</Offset>
              <Delay>0.0</Delay>
              <Correction>0.0</Correction>
            </Decimation>
            <StageGain>
              <Value>3355443.0</Value>
              <Frequency>1.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="3">
            <FIR name="FIR_Etna_A_200">
              <InputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <Symmetry>ODD</Symmetry>
              <NumeratorCoefficient i="0">1.2e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="1">-6e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="2">-7.27e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="3">-3.207e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="4">-9.632e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="5">-0.00022495</NumeratorCoefficient>
              <NumeratorCoefficient i="6">-0.00042784</NumeratorCoefficient>
              <NumeratorCoefficient i="7">-0.00066984</NumeratorCoefficient>
              <NumeratorCoefficient i="8">-0.00084126</NumeratorCoefficient>
              <NumeratorCoefficient i="9">-0.00074971</NumeratorCoefficient>
              <NumeratorCoefficient i="10">-0.0001651</NumeratorCoefficient>
              <NumeratorCoefficient i="11">0.0010699</NumeratorCoefficient>
              <NumeratorCoefficient i="12">0.00288117</NumeratorCoefficient>
              <NumeratorCoefficient i="13">0.00481701</NumeratorCoefficient>
              <NumeratorCoefficient i="14">0.00601399</NumeratorCoefficient>
              <NumeratorCoefficient i="15">0.00536406</NumeratorCoefficient>
              <NumeratorCoefficient i="16">0.00191724</NumeratorCoefficient>
              <NumeratorCoefficient i="17">-0.0045563</NumeratorCoefficient>
              <NumeratorCoefficient i="18">-0.0130409</NumeratorCoefficient>
              <NumeratorCoefficient i="19">-0.0210427</NumeratorCoefficient>
              <NumeratorCoefficient i="20">-0.0248785</NumeratorCoefficient>
              <NumeratorCoefficient i="21">-0.02055144</NumeratorCoefficient>
              <NumeratorCoefficient i="22">-0.00504291</NumeratorCoefficient>
              <NumeratorCoefficient i="23">0.02237165</NumeratorCoefficient>
              <NumeratorCoefficient i="24">0.05928445</NumeratorCoefficient>
              <NumeratorCoefficient i="25">0.10020459</NumeratorCoefficient>
              <NumeratorCoefficient i="26">0.13763285</NumeratorCoefficient>
              <NumeratorCoefficient i="27">0.16392577</NumeratorCoefficient>
              <NumeratorCoefficient i="28">0.17339122</NumeratorCoefficient>
            </FIR>
            <Decimation>
              <InputSampleRate unit="HERTZ">2000.0</InputSampleRate>
              <Factor>5</Factor>
              <Offset>0</Offset>
              <Delay>0.014</Delay>
              <Correction>0.014</Correction>
            </Decimation>
            <StageGain>
              <Value>1.0</Value>
              <Frequency>0.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="4">
            <FIR name="FIR_Etna_B_200">
              <InputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <Symmetry>ODD</Symmetry>
              <NumeratorCoefficient i="0">6e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="1">1.55e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="2">-2.26e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="3">-1.681e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="4">-3.362e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="5">-2.73e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="6">1.156e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="7">4.172e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="8">9.78e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="9">-5.686e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="10">-5.186e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="11">5.221e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="12">0.00010896</NumeratorCoefficient>
              <NumeratorCoefficient i="13">-1.156e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="14">-0.00016463</NumeratorCoefficient>
              <NumeratorCoefficient i="15">-7.641e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="16">0.00019097</NumeratorCoefficient>
              <NumeratorCoefficient i="17">0.00021076</NumeratorCoefficient>
              <NumeratorCoefficient i="18">-0.00015306</NumeratorCoefficient>
              <NumeratorCoefficient i="19">-0.00036979</NumeratorCoefficient>
              <NumeratorCoefficient i="20">1.884e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="21">0.00050938</NumeratorCoefficient>
              <NumeratorCoefficient i="22">0.00022852</NumeratorCoefficient>
              <NumeratorCoefficient i="23">-0.00056541</NumeratorCoefficient>
              <NumeratorCoefficient i="24">-0.00057662</NumeratorCoefficient>
              <NumeratorCoefficient i="25">0.00046456</NumeratorCoefficient>
              <NumeratorCoefficient i="26">0.00097203</NumeratorCoefficient>
              <NumeratorCoefficient i="27">-0.00014412</NumeratorCoefficient>
              <NumeratorCoefficient i="28">-0.00131798</NumeratorCoefficient>
              <NumeratorCoefficient i="29">-0.00042439</NumeratorCoefficient>
              <NumeratorCoefficient i="30">0.00148249</NumeratorCoefficient>
              <NumeratorCoefficient i="31">0.00121105</NumeratorCoefficient>
              <NumeratorCoefficient i="32">-0.0013206</NumeratorCoefficient>
              <NumeratorCoefficient i="33">-0.00210965</NumeratorCoefficient>
              <NumeratorCoefficient i="34">0.00070846</NumeratorCoefficient>
              <NumeratorCoefficient i="35">0.00293458</NumeratorCoefficient>
              <NumeratorCoefficient i="36">0.00041425</NumeratorCoefficient>
              <NumeratorCoefficient i="37">-0.00343633</NumeratorCoefficient>
              <NumeratorCoefficient i="38">-0.00200474</NumeratorCoefficient>
              <NumeratorCoefficient i="39">0.00333858</NumeratorCoefficient>
              <NumeratorCoefficient i="40">0.00388706</NumeratorCoefficient>
              <NumeratorCoefficient i="41">-0.00239384</NumeratorCoefficient>
              <NumeratorCoefficient i="42">-0.00574386</NumeratorCoefficient>
              <NumeratorCoefficient i="43">0.00045073</NumeratorCoefficient>
              <NumeratorCoefficient i="44">0.00713658</NumeratorCoefficient>
              <NumeratorCoefficient i="45">0.00248027</NumeratorCoefficient>
              <NumeratorCoefficient i="46">-0.00755632</NumeratorCoefficient>
              <NumeratorCoefficient i="47">-0.00617528</NumeratorCoefficient>
              <NumeratorCoefficient i="48">0.00650048</NumeratorCoefficient>
              <NumeratorCoefficient i="49">0.0101701</NumeratorCoefficient>
              <NumeratorCoefficient i="50">-0.00356448</NumeratorCoefficient>
              <NumeratorCoefficient i="51">-0.01376915</NumeratorCoefficient>
              <NumeratorCoefficient i="52">-0.00146592</NumeratorCoefficient>
              <NumeratorCoefficient i="53">0.01608443</NumeratorCoefficient>
              <NumeratorCoefficient i="54">0.00854254</NumeratorCoefficient>
              <NumeratorCoefficient i="55">-0.01609099</NumeratorCoefficient>
              <NumeratorCoefficient i="56">-0.0173173</NumeratorCoefficient>
              <NumeratorCoefficient i="57">0.01266038</NumeratorCoefficient>
              <NumeratorCoefficient i="58">0.0271523</NumeratorCoefficient>
              <NumeratorCoefficient i="59">-0.00448489</NumeratorCoefficient>
              <NumeratorCoefficient i="60">-0.03718054</NumeratorCoefficient>
              <NumeratorCoefficient i="61">-0.01035464</NumeratorCoefficient>
              <NumeratorCoefficient i="62">0.04641104</NumeratorCoefficient>
              <NumeratorCoefficient i="63">0.03613663</NumeratorCoefficient>
              <NumeratorCoefficient i="64">-0.05386257</NumeratorCoefficient>
              <NumeratorCoefficient i="65">-0.08853483</NumeratorCoefficient>
              <NumeratorCoefficient i="66">0.05870545</NumeratorCoefficient>
              <NumeratorCoefficient i="67">0.31224155</NumeratorCoefficient>
              <NumeratorCoefficient i="68">0.43956161</NumeratorCoefficient>
            </FIR>
            <Decimation>
              <InputSampleRate unit="HERTZ">400.0</InputSampleRate>
              <Factor>2</Factor>
              <Offset>0</Offset>
              <Delay>0.17</Delay>
              <Correction>0.17</Correction>
            </Decimation>
            <StageGain>
              <Value>1.0</Value>
              <Frequency>0.0</Frequency>
            </StageGain>
          </Stage>
        </Response>
      </Channel>
      <Channel code="HNZ" locationCode="">
        <Comment>
          <Value></Value>
        </Comment>
        <Latitude unit="DEGREES">38.33046</Latitude>
        <Longitude unit="DEGREES">-122.31845</Longitude>
        <Elevation>23.0</Elevation>
        <Depth unit="METERS">0.0</Depth>
        <Azimuth unit="DEGREES">0.0</Azimuth>
        <SampleRate unit="SAMPLES/S">200.0</SampleRate>
        <CalibrationUnits>
          <Name>cm/s/s</Name>
        </CalibrationUnits>
        <Sensor>
          <Type>None None None Episensor None None None</Type>
          <SerialNumber></SerialNumber>
        </Sensor>
        <Response>
          <InstrumentSensitivity>
            <Value>426141.261</Value>
            <Frequency>1.0</Frequency>
            <InputUnits>
              <Name>M/S**2</Name>
              <Description>Acceleration in Meters Per Second Per Second</Description>
            </InputUnits>
            <OutputUnits>
              <Name>COUNTS</Name>
              <Description>Digital Counts</Description>
            </OutputUnits>
          </InstrumentSensitivity>
          <Stage number="1">
            <PolesZeros>
              <InputUnits>
                <Name>M/S**2</Name>
                <Description>Acceleration in Meters Per Second Per Second</Description>
              </InputUnits>
              <OutputUnits>
                <Name>V</Name>
                <Description>Volts</Description>
              </OutputUnits>
              <PzTransferFunctionType>LAPLACE (RADIANS/SECOND)</PzTransferFunctionType>
              <NormalizationFactor>24595687904428.0</NormalizationFactor>
              <NormalizationFrequency unit="HERTZ">1.0</NormalizationFrequency>
              <Pole number="0">
                <Real>-981.002048967782</Real>
                <Imaginary>1008.9979979</Imaginary>
              </Pole>
              <Pole number="1">
                <Real>-981.002048967782</Real>
                <Imaginary>-1008.9979979</Imaginary>
              </Pole>
              <Pole number="2">
                <Real>-3289.99260017306</Real>
                <Imaginary>1263.01965667825</Imaginary>
              </Pole>
              <Pole number="3">
                <Real>-3289.99260017306</Real>
                <Imaginary>-1263.01965667825</Imaginary>
              </Pole>
            </PolesZeros>
            <StageGain>
              <Value>0.127</Value>
              <Frequency>1.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="2">
            <Coefficients>
              <InputUnits>
                <Name>V</Name>
                <Description>Volts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <CfTransferFunctionType>DIGITAL</CfTransferFunctionType>
            </Coefficients>
            <Decimation>
              <InputSampleRate unit="HERTZ">2000.0</InputSampleRate>
              <Factor>1</Factor>
              <Offset>0</Offset>
              <Delay>0.0</Delay>
              <Correction>0.0</Correction>
            </Decimation>
            <StageGain>
              <Value>3355443.0</Value>
              <Frequency>1.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="3">
            <FIR name="FIR_Etna_A_200">
              <InputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <Symmetry>ODD</Symmetry>
              <NumeratorCoefficient i="0">1.2e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="1">-6e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="2">-7.27e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="3">-3.207e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="4">-9.632e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="5">-0.00022495</NumeratorCoefficient>
              <NumeratorCoefficient i="6">-0.00042784</NumeratorCoefficient>
              <NumeratorCoefficient i="7">-0.00066984</NumeratorCoefficient>
              <NumeratorCoefficient i="8">-0.00084126</NumeratorCoefficient>
              <NumeratorCoefficient i="9">-0.00074971</NumeratorCoefficient>
              <NumeratorCoefficient i="10">-0.0001651</NumeratorCoefficient>
              <NumeratorCoefficient i="11">0.0010699</NumeratorCoefficient>
              <NumeratorCoefficient i="12">0.00288117</NumeratorCoefficient>
              <NumeratorCoefficient i="13">0.00481701</NumeratorCoefficient>
              <NumeratorCoefficient i="14">0.00601399</NumeratorCoefficient>
              <NumeratorCoefficient i="15">0.00536406</NumeratorCoefficient>
              <NumeratorCoefficient i="16">0.00191724</NumeratorCoefficient>
              <NumeratorCoefficient i="17">-0.0045563</NumeratorCoefficient>
              <NumeratorCoefficient i="18">-0.0130409</NumeratorCoefficient>
              <NumeratorCoefficient i="19">-0.0210427</NumeratorCoefficient>
              <NumeratorCoefficient i="20">-0.0248785</NumeratorCoefficient>
              <NumeratorCoefficient i="21">-0.02055144</NumeratorCoefficient>
              <NumeratorCoefficient i="22">-0.00504291</NumeratorCoefficient>
              <NumeratorCoefficient i="23">0.02237165</NumeratorCoefficient>
              <NumeratorCoefficient i="24">0.05928445</NumeratorCoefficient>
              <NumeratorCoefficient i="25">0.10020459</NumeratorCoefficient>
              <NumeratorCoefficient i="26">0.13763285</NumeratorCoefficient>
              <NumeratorCoefficient i="27">0.16392577</NumeratorCoefficient>
              <NumeratorCoefficient i="28">0.17339122</NumeratorCoefficient>
            </FIR>
            <Decimation>
              <InputSampleRate unit="HERTZ">2000.0</InputSampleRate>
              <Factor>5</Factor>
              <Offset>0</Offset>
              <Delay>0.014</Delay>
              <Correction>0.014</Correction>
            </Decimation>
            <StageGain>
              <Value>1.0</Value>
              <Frequency>0.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="4">
            <FIR name="FIR_Etna_B_200">
              <InputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <Symmetry>ODD</Symmetry>
              <NumeratorCoefficient i="0">6e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="1">1.55e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="2">-2.26e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="3">-1.681e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="4">-3.362e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="5">-2.73e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="6">1.156e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="7">4.172e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="8">9.78e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="9">-5.686e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="10">-5.186e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="11">5.221e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="12">0.00010896</NumeratorCoefficient>
              <NumeratorCoefficient i="13">-1.156e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="14">-0.00016463</NumeratorCoefficient>
              <NumeratorCoefficient i="15">-7.641e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="16">0.00019097</NumeratorCoefficient>
              <NumeratorCoefficient i="17">0.00021076</NumeratorCoefficient>
              <NumeratorCoefficient i="18">-0.00015306</NumeratorCoefficient>
              <NumeratorCoefficient i="19">-0.00036979</NumeratorCoefficient>
              <NumeratorCoefficient i="20">1.884e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="21">0.00050938</NumeratorCoefficient>
              <NumeratorCoefficient i="22">0.00022852</NumeratorCoefficient>
              <NumeratorCoefficient i="23">-0.00056541</NumeratorCoefficient>
              <NumeratorCoefficient i="24">-0.00057662</NumeratorCoefficient>
              <NumeratorCoefficient i="25">0.00046456</NumeratorCoefficient>
              <NumeratorCoefficient i="26">0.00097203</NumeratorCoefficient>
              <NumeratorCoefficient i="27">-0.00014412</NumeratorCoefficient>
              <NumeratorCoefficient i="28">-0.00131798</NumeratorCoefficient>
              <NumeratorCoefficient i="29">-0.00042439</NumeratorCoefficient>
              <NumeratorCoefficient i="30">0.00148249</NumeratorCoefficient>
              <NumeratorCoefficient i="31">0.00121105</NumeratorCoefficient>
              <NumeratorCoefficient i="32">-0.0013206</NumeratorCoefficient>
              <NumeratorCoefficient i="33">-0.00210965</NumeratorCoefficient>
              <NumeratorCoefficient i="34">0.00070846</NumeratorCoefficient>
              <NumeratorCoefficient i="35">0.00293458</NumeratorCoefficient>
              <NumeratorCoefficient i="36">0.00041425</NumeratorCoefficient>
              <NumeratorCoefficient i="37">-0.00343633</NumeratorCoefficient>
              <NumeratorCoefficient i="38">-0.00200474</NumeratorCoefficient>
              <NumeratorCoefficient i="39">0.00333858</NumeratorCoefficient>
              <NumeratorCoefficient i="40">0.00388706</NumeratorCoefficient>
              <NumeratorCoefficient i="41">-0.00239384</NumeratorCoefficient>
              <NumeratorCoefficient i="42">-0.00574386</NumeratorCoefficient>
              <NumeratorCoefficient i="43">0.00045073</NumeratorCoefficient>
              <NumeratorCoefficient i="44">0.00713658</NumeratorCoefficient>
              <NumeratorCoefficient i="45">0.00248027</NumeratorCoefficient>
              <NumeratorCoefficient i="46">-0.00755632</NumeratorCoefficient>
              <NumeratorCoefficient i="47">-0.00617528</NumeratorCoefficient>
              <NumeratorCoefficient i="48">0.00650048</NumeratorCoefficient>
              <NumeratorCoefficient i="49">0.0101701</NumeratorCoefficient>
              <NumeratorCoefficient i="50">-0.00356448</NumeratorCoefficient>
              <NumeratorCoefficient i="51">-0.01376915</NumeratorCoefficient>
              <NumeratorCoefficient i="52">-0.00146592</NumeratorCoefficient>
              <NumeratorCoefficient i="53">0.01608443</NumeratorCoefficient>
              <NumeratorCoefficient i="54">0.00854254</NumeratorCoefficient>
              <NumeratorCoefficient i="55">-0.01609099</NumeratorCoefficient>
              <NumeratorCoefficient i="56">-0.0173173</NumeratorCoefficient>
              <NumeratorCoefficient i="57">0.01266038</NumeratorCoefficient>
              <NumeratorCoefficient i="58">0.0271523</NumeratorCoefficient>
              <NumeratorCoefficient i="59">-0.00448489</NumeratorCoefficient>
              <NumeratorCoefficient i="60">-0.03718054</NumeratorCoefficient>
              <NumeratorCoefficient i="61">-0.01035464</NumeratorCoefficient>
              <NumeratorCoefficient i="62">0.04641104</NumeratorCoefficient>
              <NumeratorCoefficient i="63">0.03613663</NumeratorCoefficient>
              <NumeratorCoefficient i="64">-0.05386257</NumeratorCoefficient>
              <NumeratorCoefficient i="65">-0.08853483</NumeratorCoefficient>
              <NumeratorCoefficient i="66">0.05870545</NumeratorCoefficient>
              <NumeratorCoefficient i="67">0.31224155</NumeratorCoefficient>
              <NumeratorCoefficient i="68">0.43956161</NumeratorCoefficient>
            </FIR>
            <Decimation>
              <InputSampleRate unit="HERTZ">400.0</InputSampleRate>
              <Factor>2</Factor>
              <Offset>0</Offset>
              <Delay>0.17</Delay>
              <Correction>0.17</Correction>
            </Decimation>
            <StageGain>
              <Value>1.0</Value>
              <Frequency>0.0</Frequency>
            </StageGain>
          </Stage>
        </Response>
      </Channel>
    </Station>
  </Network>
  <Network code="NP">
    <Description>source</Description>
    <Station code="1759">
      <Description>{"standard": {"instrument_period": NaN, "instrument_damping": NaN, "process_time": "", "process_level": "raw counts", "structure_type": "", "corner_frequency": NaN, "source_file": "NP.1759..HNE__20140824T102014Z__20140824T102744Z.mseed", "source_format": "fdsn"}, "format_specific": {}}</Description>
      <Latitude unit="DEGREES">38.10767</Latitude>
      <Longitude unit="DEGREES">-122.25623</Longitude>
      <Elevation>19.0</Elevation>
      <Site>
        <Name>CA:Vallejo;FS 1</Name>
      </Site>
      <CreationDate>1970-01-01T00:00:00.000000Z</CreationDate>
      <TotalNumberChannels>3</TotalNumberChannels>
      <Channel code="HNE" locationCode="">
        <Comment>
          <Value></Value>
        </Comment>
        <Latitude unit="DEGREES">38.10767</Latitude>
        <Longitude unit="DEGREES">-122.25623</Longitude>
        <Elevation>19.0</Elevation>
        <Depth unit="METERS">0.0</Depth>
        <Azimuth unit="DEGREES">90.0</Azimuth>
        <SampleRate unit="SAMPLES/S">200.0</SampleRate>
        <Sensor>
          <Type>None None None Episensor</Type>
          <SerialNumber></SerialNumber>
        </Sensor>
        <Response>
          <InstrumentSensitivity>
            <Value>426141.261</Value>
            <Frequency>1.0</Frequency>
            <InputUnits>
              <Name>M/S**2</Name>
              <Description>Acceleration in Meters Per Second Per Second</Description>
            </InputUnits>
            <OutputUnits>
              <Name>COUNTS</Name>
              <Description>Digital Counts</Description>
            </OutputUnits>
          </InstrumentSensitivity>
          <Stage number="1">
            <PolesZeros>
              <InputUnits>
                <Name>M/S**2</Name>
                <Description>Acceleration in Meters Per Second Per Second</Description>
              </InputUnits>
              <OutputUnits>
                <Name>V</Name>
                <Description>Volts</Description>
              </OutputUnits>
              <PzTransferFunctionType>LAPLACE (RADIANS/SECOND)</PzTransferFunctionType>
              <NormalizationFactor>24595687904428.0</NormalizationFactor>
              <NormalizationFrequency unit="HERTZ">1.0</NormalizationFrequency>
              <Pole number="0">
                <Real>-981.002048967782</Real>
                <Imaginary>1008.9979979</Imaginary>
              </Pole>
              <Pole number="1">
                <Real>-981.002048967782</Real>
                <Imaginary>-1008.9979979</Imaginary>
              </Pole>
              <Pole number="2">
                <Real>-3289.99260017306</Real>
                <Imaginary>1263.01965667825</Imaginary>
              </Pole>
              <Pole number="3">
                <Real>-3289.99260017306</Real>
                <Imaginary>-1263.01965667825</Imaginary>
              </Pole>
            </PolesZeros>
            <StageGain>
              <Value>0.127</Value>
              <Frequency>1.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="2">
            <Coefficients>
              <InputUnits>
                <Name>V</Name>
                <Description>Volts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <CfTransferFunctionType>DIGITAL</CfTransferFunctionType>
            </Coefficients>
            <Decimation>
              <InputSampleRate unit="HERTZ">2000.0</InputSampleRate>
              <Factor>1</Factor>
              <Offset>0</Offset>
              <Delay>0.0</Delay>
              <Correction>0.0</Correction>
            </Decimation>
            <StageGain>
              <Value>3355443.0</Value>
              <Frequency>1.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="3">
            <FIR name="FIR_Etna_A_200">
              <InputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <Symmetry>ODD</Symmetry>
              <NumeratorCoefficient i="0">1.2e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="1">-6e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="2">-7.27e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="3">-3.207e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="4">-9.632e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="5">-0.00022495</NumeratorCoefficient>
              <NumeratorCoefficient i="6">-0.00042784</NumeratorCoefficient>
              <NumeratorCoefficient i="7">-0.00066984</NumeratorCoefficient>
              <NumeratorCoefficient i="8">-0.00084126</NumeratorCoefficient>
              <NumeratorCoefficient i="9">-0.00074971</NumeratorCoefficient>
              <NumeratorCoefficient i="10">-0.0001651</NumeratorCoefficient>
              <NumeratorCoefficient i="11">0.0010699</NumeratorCoefficient>
              <NumeratorCoefficient i="12">0.00288117</NumeratorCoefficient>
              <NumeratorCoefficient i="13">0.00481701</NumeratorCoefficient>
              <NumeratorCoefficient i="14">0.00601399</NumeratorCoefficient>
              <NumeratorCoefficient i="15">0.00536406</NumeratorCoefficient>
              <NumeratorCoefficient i="16">0.00191724</NumeratorCoefficient>
              <NumeratorCoefficient i="17">-0.0045563</NumeratorCoefficient>
              <NumeratorCoefficient i="18">-0.0130409</NumeratorCoefficient>
              <NumeratorCoefficient i="19">-0.0210427</NumeratorCoefficient>
              <NumeratorCoefficient i="20">-0.0248785</NumeratorCoefficient>
              <NumeratorCoefficient i="21">-0.02055144</NumeratorCoefficient>
              <NumeratorCoefficient i="22">-0.00504291</NumeratorCoefficient>
              <NumeratorCoefficient i="23">0.02237165</NumeratorCoefficient>
              <NumeratorCoefficient i="24">0.05928445</NumeratorCoefficient>
              <NumeratorCoefficient i="25">0.10020459</NumeratorCoefficient>
              <NumeratorCoefficient i="26">0.13763285</NumeratorCoefficient>
              <NumeratorCoefficient i="27">0.16392577</NumeratorCoefficient>
              <NumeratorCoefficient i="28">0.17339122</NumeratorCoefficient>
            </FIR>
            <Decimation>
              <InputSampleRate unit="HERTZ">2000.0</InputSampleRate>
              <Factor>5</Factor>
              <Offset>0</Offset>
              <Delay>0.014</Delay>
              <Correction>0.014</Correction>
            </Decimation>
            <StageGain>
              <Value>1.0</Value>
              <Frequency>0.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="4">
            <FIR name="FIR_Etna_B_200">
              <InputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <Symmetry>ODD</Symmetry>
              <NumeratorCoefficient i="0">6e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="1">1.55e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="2">-2.26e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="3">-1.681e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="4">-3.362e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="5">-2.73e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="6">1.156e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="7">4.172e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="8">9.78e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="9">-5.686e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="10">-5.186e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="11">5.221e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="12">0.00010896</NumeratorCoefficient>
              <NumeratorCoefficient i="13">-1.156e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="14">-0.00016463</NumeratorCoefficient>
              <NumeratorCoefficient i="15">-7.641e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="16">0.00019097</NumeratorCoefficient>
              <NumeratorCoefficient i="17">0.00021076</NumeratorCoefficient>
              <NumeratorCoefficient i="18">-0.00015306</NumeratorCoefficient>
              <NumeratorCoefficient i="19">-0.00036979</NumeratorCoefficient>
              <NumeratorCoefficient i="20">1.884e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="21">0.00050938</NumeratorCoefficient>
              <NumeratorCoefficient i="22">0.00022852</NumeratorCoefficient>
              <NumeratorCoefficient i="23">-0.00056541</NumeratorCoefficient>
              <NumeratorCoefficient i="24">-0.00057662</NumeratorCoefficient>
              <NumeratorCoefficient i="25">0.00046456</NumeratorCoefficient>
              <NumeratorCoefficient i="26">0.00097203</NumeratorCoefficient>
              <NumeratorCoefficient i="27">-0.00014412</NumeratorCoefficient>
              <NumeratorCoefficient i="28">-0.00131798</NumeratorCoefficient>
              <NumeratorCoefficient i="29">-0.00042439</NumeratorCoefficient>
              <NumeratorCoefficient i="30">0.00148249</NumeratorCoefficient>
              <NumeratorCoefficient i="31">0.00121105</NumeratorCoefficient>
              <NumeratorCoefficient i="32">-0.0013206</NumeratorCoefficient>
              <NumeratorCoefficient i="33">-0.00210965</NumeratorCoefficient>
              <NumeratorCoefficient i="34">0.00070846</NumeratorCoefficient>
              <NumeratorCoefficient i="35">0.00293458</NumeratorCoefficient>
              <NumeratorCoefficient i="36">0.00041425</NumeratorCoefficient>
              <NumeratorCoefficient i="37">-0.00343633</NumeratorCoefficient>
              <NumeratorCoefficient i="38">-0.00200474</NumeratorCoefficient>
              <NumeratorCoefficient i="39">0.00333858</NumeratorCoefficient>
              <NumeratorCoefficient i="40">0.00388706</NumeratorCoefficient>
              <NumeratorCoefficient i="41">-0.00239384</NumeratorCoefficient>
              <NumeratorCoefficient i="42">-0.00574386</NumeratorCoefficient>
              <NumeratorCoefficient i="43">0.00045073</NumeratorCoefficient>
              <NumeratorCoefficient i="44">0.00713658</NumeratorCoefficient>
              <NumeratorCoefficient i="45">0.00248027</NumeratorCoefficient>
              <NumeratorCoefficient i="46">-0.00755632</NumeratorCoefficient>
              <NumeratorCoefficient i="47">-0.00617528</NumeratorCoefficient>
              <NumeratorCoefficient i="48">0.00650048</NumeratorCoefficient>
              <NumeratorCoefficient i="49">0.0101701</NumeratorCoefficient>
              <NumeratorCoefficient i="50">-0.00356448</NumeratorCoefficient>
              <NumeratorCoefficient i="51">-0.01376915</NumeratorCoefficient>
              <NumeratorCoefficient i="52">-0.00146592</NumeratorCoefficient>
              <NumeratorCoefficient i="53">0.01608443</NumeratorCoefficient>
              <NumeratorCoefficient i="54">0.00854254</NumeratorCoefficient>
              <NumeratorCoefficient i="55">-0.01609099</NumeratorCoefficient>
              <NumeratorCoefficient i="56">-0.0173173</NumeratorCoefficient>
              <NumeratorCoefficient i="57">0.01266038</NumeratorCoefficient>
              <NumeratorCoefficient i="58">0.0271523</NumeratorCoefficient>
              <NumeratorCoefficient i="59">-0.00448489</NumeratorCoefficient>
              <NumeratorCoefficient i="60">-0.03718054</NumeratorCoefficient>
              <NumeratorCoefficient i="61">-0.01035464</NumeratorCoefficient>
              <NumeratorCoefficient i="62">0.04641104</NumeratorCoefficient>
              <NumeratorCoefficient i="63">0.03613663</NumeratorCoefficient>
              <NumeratorCoefficient i="64">-0.05386257</NumeratorCoefficient>
              <NumeratorCoefficient i="65">-0.08853483</NumeratorCoefficient>
              <NumeratorCoefficient i="66">0.05870545</NumeratorCoefficient>
              <NumeratorCoefficient i="67">0.31224155</NumeratorCoefficient>
              <NumeratorCoefficient i="68">0.43956161</NumeratorCoefficient>
            </FIR>
            <Decimation>
              <InputSampleRate unit="HERTZ">400.0</InputSampleRate>
              <Factor>2</Factor>
              <Offset>0</Offset>
              <Delay>0.17</Delay>
              <Correction>0.17</Correction>
            </Decimation>
            <StageGain>
              <Value>1.0</Value>
              <Frequency>0.0</Frequency>
            </StageGain>
          </Stage>
        </Response>
      </Channel>
      <Channel code="HNN" locationCode="">
        <Comment>
          <Value></Value>
        </Comment>
        <Latitude unit="DEGREES">38.10767</Latitude>
        <Longitude unit="DEGREES">-122.25623</Longitude>
        <Elevation>19.0</Elevation>
        <Depth unit="METERS">0.0</Depth>
        <Azimuth unit="DEGREES">0.0</Azimuth>
        <SampleRate unit="SAMPLES/S">200.0</SampleRate>
        <Sensor>
          <Type>None None None Episensor</Type>
          <SerialNumber></SerialNumber>
        </Sensor>
        <Response>
          <InstrumentSensitivity>
            <Value>429496.704</Value>
            <Frequency>1.0</Frequency>
            <InputUnits>
              <Name>M/S**2</Name>
              <Description>Acceleration in Meters Per Second Per Second</Description>
            </InputUnits>
            <OutputUnits>
              <Name>COUNTS</Name>
              <Description>Digital Counts</Description>
            </OutputUnits>
          </InstrumentSensitivity>
          <Stage number="1">
            <PolesZeros>
              <InputUnits>
                <Name>M/S**2</Name>
                <Description>Acceleration in Meters Per Second Per Second</Description>
              </InputUnits>
              <OutputUnits>
                <Name>V</Name>
                <Description>Volts</Description>
              </OutputUnits>
              <PzTransferFunctionType>LAPLACE (RADIANS/SECOND)</PzTransferFunctionType>
              <NormalizationFactor>24595687904428.0</NormalizationFactor>
              <NormalizationFrequency unit="HERTZ">1.0</NormalizationFrequency>
              <Pole number="0">
                <Real>-981.002048967782</Real>
                <Imaginary>1008.9979979</Imaginary>
              </Pole>
              <Pole number="1">
                <Real>-981.002048967782</Real>
                <Imaginary>-1008.9979979</Imaginary>
              </Pole>
              <Pole number="2">
                <Real>-3289.99260017306</Real>
                <Imaginary>1263.01965667825</Imaginary>
              </Pole>
              <Pole number="3">
                <Real>-3289.99260017306</Real>
                <Imaginary>-1263.01965667825</Imaginary>
              </Pole>
            </PolesZeros>
            <StageGain>
              <Value>0.128</Value>
              <Frequency>1.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="2">
            <Coefficients>
              <InputUnits>
                <Name>V</Name>
                <Description>Volts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <CfTransferFunctionType>DIGITAL</CfTransferFunctionType>
            </Coefficients>
            <Decimation>
              <InputSampleRate unit="HERTZ">2000.0</InputSampleRate>
              <Factor>1</Factor>
              <Offset>0</Offset>
              <Delay>0.0</Delay>
              <Correction>0.0</Correction>
            </Decimation>
            <StageGain>
              <Value>3355443.0</Value>
              <Frequency>1.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="3">
            <FIR name="FIR_Etna_A_200">
              <InputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <Symmetry>ODD</Symmetry>
              <NumeratorCoefficient i="0">1.2e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="1">-6e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="2">-7.27e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="3">-3.207e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="4">-9.632e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="5">-0.00022495</NumeratorCoefficient>
              <NumeratorCoefficient i="6">-0.00042784</NumeratorCoefficient>
              <NumeratorCoefficient i="7">-0.00066984</NumeratorCoefficient>
              <NumeratorCoefficient i="8">-0.00084126</NumeratorCoefficient>
              <NumeratorCoefficient i="9">-0.00074971</NumeratorCoefficient>
              <NumeratorCoefficient i="10">-0.0001651</NumeratorCoefficient>
              <NumeratorCoefficient i="11">0.0010699</NumeratorCoefficient>
              <NumeratorCoefficient i="12">0.00288117</NumeratorCoefficient>
              <NumeratorCoefficient i="13">0.00481701</NumeratorCoefficient>
              <NumeratorCoefficient i="14">0.00601399</NumeratorCoefficient>
              <NumeratorCoefficient i="15">0.00536406</NumeratorCoefficient>
              <NumeratorCoefficient i="16">0.00191724</NumeratorCoefficient>
              <NumeratorCoefficient i="17">-0.0045563</NumeratorCoefficient>
              <NumeratorCoefficient i="18">-0.0130409</NumeratorCoefficient>
              <NumeratorCoefficient i="19">-0.0210427</NumeratorCoefficient>
              <NumeratorCoefficient i="20">-0.0248785</NumeratorCoefficient>
              <NumeratorCoefficient i="21">-0.02055144</NumeratorCoefficient>
              <NumeratorCoefficient i="22">-0.00504291</NumeratorCoefficient>
              <NumeratorCoefficient i="23">0.02237165</NumeratorCoefficient>
              <NumeratorCoefficient i="24">0.05928445</NumeratorCoefficient>
              <NumeratorCoefficient i="25">0.10020459</NumeratorCoefficient>
              <NumeratorCoefficient i="26">0.13763285</NumeratorCoefficient>
              <NumeratorCoefficient i="27">0.16392577</NumeratorCoefficient>
              <NumeratorCoefficient i="28">0.17339122</NumeratorCoefficient>
            </FIR>
            <Decimation>
              <InputSampleRate unit="HERTZ">2000.0</InputSampleRate>
              <Factor>5</Factor>
              <Offset>0</Offset>
              <Delay>0.014</Delay>
              <Correction>0.014</Correction>
            </Decimation>
            <StageGain>
              <Value>1.0</Value>
              <Frequency>0.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="4">
            <FIR name="FIR_Etna_B_200">
              <InputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <Symmetry>ODD</Symmetry>
              <NumeratorCoefficient i="0">6e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="1">1.55e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="2">-2.26e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="3">-1.681e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="4">-3.362e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="5">-2.73e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="6">1.156e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="7">4.172e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="8">9.78e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="9">-5.686e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="10">-5.186e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="11">5.221e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="12">0.00010896</NumeratorCoefficient>
              <NumeratorCoefficient i="13">-1.156e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="14">-0.00016463</NumeratorCoefficient>
              <NumeratorCoefficient i="15">-7.641e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="16">0.00019097</NumeratorCoefficient>
              <NumeratorCoefficient i="17">0.00021076</NumeratorCoefficient>
              <NumeratorCoefficient i="18">-0.00015306</NumeratorCoefficient>
              <NumeratorCoefficient i="19">-0.00036979</NumeratorCoefficient>
              <NumeratorCoefficient i="20">1.884e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="21">0.00050938</NumeratorCoefficient>
              <NumeratorCoefficient i="22">0.00022852</NumeratorCoefficient>
              <NumeratorCoefficient i="23">-0.00056541</NumeratorCoefficient>
              <NumeratorCoefficient i="24">-0.00057662</NumeratorCoefficient>
              <NumeratorCoefficient i="25">0.00046456</NumeratorCoefficient>
              <NumeratorCoefficient i="26">0.00097203</NumeratorCoefficient>
              <NumeratorCoefficient i="27">-0.00014412</NumeratorCoefficient>
              <NumeratorCoefficient i="28">-0.00131798</NumeratorCoefficient>
              <NumeratorCoefficient i="29">-0.00042439</NumeratorCoefficient>
              <NumeratorCoefficient i="30">0.00148249</NumeratorCoefficient>
              <NumeratorCoefficient i="31">0.00121105</NumeratorCoefficient>
              <NumeratorCoefficient i="32">-0.0013206</NumeratorCoefficient>
              <NumeratorCoefficient i="33">-0.00210965</NumeratorCoefficient>
              <NumeratorCoefficient i="34">0.00070846</NumeratorCoefficient>
              <NumeratorCoefficient i="35">0.00293458</NumeratorCoefficient>
              <NumeratorCoefficient i="36">0.00041425</NumeratorCoefficient>
              <NumeratorCoefficient i="37">-0.00343633</NumeratorCoefficient>
              <NumeratorCoefficient i="38">-0.00200474</NumeratorCoefficient>
              <NumeratorCoefficient i="39">0.00333858</NumeratorCoefficient>
              <NumeratorCoefficient i="40">0.00388706</NumeratorCoefficient>
              <NumeratorCoefficient i="41">-0.00239384</NumeratorCoefficient>
              <NumeratorCoefficient i="42">-0.00574386</NumeratorCoefficient>
              <NumeratorCoefficient i="43">0.00045073</NumeratorCoefficient>
              <NumeratorCoefficient i="44">0.00713658</NumeratorCoefficient>
              <NumeratorCoefficient i="45">0.00248027</NumeratorCoefficient>
              <NumeratorCoefficient i="46">-0.00755632</NumeratorCoefficient>
              <NumeratorCoefficient i="47">-0.00617528</NumeratorCoefficient>
              <NumeratorCoefficient i="48">0.00650048</NumeratorCoefficient>
              <NumeratorCoefficient i="49">0.0101701</NumeratorCoefficient>
              <NumeratorCoefficient i="50">-0.00356448</NumeratorCoefficient>
              <NumeratorCoefficient i="51">-0.01376915</NumeratorCoefficient>
              <NumeratorCoefficient i="52">-0.00146592</NumeratorCoefficient>
              <NumeratorCoefficient i="53">0.01608443</NumeratorCoefficient>
              <NumeratorCoefficient i="54">0.00854254</NumeratorCoefficient>
              <NumeratorCoefficient i="55">-0.01609099</NumeratorCoefficient>
              <NumeratorCoefficient i="56">-0.0173173</NumeratorCoefficient>
              <NumeratorCoefficient i="57">0.01266038</NumeratorCoefficient>
              <NumeratorCoefficient i="58">0.0271523</NumeratorCoefficient>
              <NumeratorCoefficient i="59">-0.00448489</NumeratorCoefficient>
              <NumeratorCoefficient i="60">-0.03718054</NumeratorCoefficient>
              <NumeratorCoefficient i="61">-0.01035464</NumeratorCoefficient>
              <NumeratorCoefficient i="62">0.04641104</NumeratorCoefficient>
              <NumeratorCoefficient i="63">0.03613663</NumeratorCoefficient>
              <NumeratorCoefficient i="64">-0.05386257</NumeratorCoefficient>
              <NumeratorCoefficient i="65">-0.08853483</NumeratorCoefficient>
              <NumeratorCoefficient i="66">0.05870545</NumeratorCoefficient>
              <NumeratorCoefficient i="67">0.31224155</NumeratorCoefficient>
              <NumeratorCoefficient i="68">0.43956161</NumeratorCoefficient>
            </FIR>
            <Decimation>
              <InputSampleRate unit="HERTZ">400.0</InputSampleRate>
              <Factor>2</Factor>
              <Offset>0</Offset>
              <Delay>0.17</Delay>
              <Correction>0.17</Correction>
            </Decimation>
            <StageGain>
              <Value>1.0</Value>
              <Frequency>0.0</Frequency>
            </StageGain>
          </Stage>
        </Response>
      </Channel>
      <Channel code="HNZ" locationCode="">
        <Comment>
          <Value></Value>
        </Comment>
        <Latitude unit="DEGREES">38.10767</Latitude>
        <Longitude unit="DEGREES">-122.25623</Longitude>
        <Elevation>19.0</Elevation>
        <Depth unit="METERS">0.0</Depth>
        <Azimuth unit="DEGREES">0.0</Azimuth>
        <SampleRate unit="SAMPLES/S">200.0</SampleRate>
        <Sensor>
          <Type>None None None Episensor</Type>
          <SerialNumber></SerialNumber>
        </Sensor>
        <Response>
          <InstrumentSensitivity>
            <Value>426141.261</Value>
            <Frequency>1.0</Frequency>
            <InputUnits>
              <Name>M/S**2</Name>
              <Description>Acceleration in Meters Per Second Per Second</Description>
            </InputUnits>
            <OutputUnits>
              <Name>COUNTS</Name>
              <Description>Digital Counts</Description>
            </OutputUnits>
          </InstrumentSensitivity>
          <Stage number="1">
            <PolesZeros>
              <InputUnits>
                <Name>M/S**2</Name>
                <Description>Acceleration in Meters Per Second Per Second</Description>
              </InputUnits>
              <OutputUnits>
                <Name>V</Name>
                <Description>Volts</Description>
              </OutputUnits>
              <PzTransferFunctionType>LAPLACE (RADIANS/SECOND)</PzTransferFunctionType>
              <NormalizationFactor>24595687904428.0</NormalizationFactor>
              <NormalizationFrequency unit="HERTZ">1.0</NormalizationFrequency>
              <Pole number="0">
                <Real>-981.002048967782</Real>
                <Imaginary>1008.9979979</Imaginary>
              </Pole>
              <Pole number="1">
                <Real>-981.002048967782</Real>
                <Imaginary>-1008.9979979</Imaginary>
              </Pole>
              <Pole number="2">
                <Real>-3289.99260017306</Real>
                <Imaginary>1263.01965667825</Imaginary>
              </Pole>
              <Pole number="3">
                <Real>-3289.99260017306</Real>
                <Imaginary>-1263.01965667825</Imaginary>
              </Pole>
            </PolesZeros>
            <StageGain>
              <Value>0.127</Value>
              <Frequency>1.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="2">
            <Coefficients>
              <InputUnits>
                <Name>V</Name>
                <Description>Volts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <CfTransferFunctionType>DIGITAL</CfTransferFunctionType>
            </Coefficients>
            <Decimation>
              <InputSampleRate unit="HERTZ">2000.0</InputSampleRate>
              <Factor>1</Factor>
              <Offset>0</Offset>
              <Delay>0.0</Delay>
              <Correction>0.0</Correction>
            </Decimation>
            <StageGain>
              <Value>3355443.0</Value>
              <Frequency>1.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="3">
            <FIR name="FIR_Etna_A_200">
              <InputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <Symmetry>ODD</Symmetry>
              <NumeratorCoefficient i="0">1.2e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="1">-6e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="2">-7.27e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="3">-3.207e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="4">-9.632e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="5">-0.00022495</NumeratorCoefficient>
              <NumeratorCoefficient i="6">-0.00042784</NumeratorCoefficient>
              <NumeratorCoefficient i="7">-0.00066984</NumeratorCoefficient>
              <NumeratorCoefficient i="8">-0.00084126</NumeratorCoefficient>
              <NumeratorCoefficient i="9">-0.00074971</NumeratorCoefficient>
              <NumeratorCoefficient i="10">-0.0001651</NumeratorCoefficient>
              <NumeratorCoefficient i="11">0.0010699</NumeratorCoefficient>
              <NumeratorCoefficient i="12">0.00288117</NumeratorCoefficient>
              <NumeratorCoefficient i="13">0.00481701</NumeratorCoefficient>
              <NumeratorCoefficient i="14">0.00601399</NumeratorCoefficient>
              <NumeratorCoefficient i="15">0.00536406</NumeratorCoefficient>
              <NumeratorCoefficient i="16">0.00191724</NumeratorCoefficient>
              <NumeratorCoefficient i="17">-0.0045563</NumeratorCoefficient>
              <NumeratorCoefficient i="18">-0.0130409</NumeratorCoefficient>
              <NumeratorCoefficient i="19">-0.0210427</NumeratorCoefficient>
              <NumeratorCoefficient i="20">-0.0248785</NumeratorCoefficient>
              <NumeratorCoefficient i="21">-0.02055144</NumeratorCoefficient>
              <NumeratorCoefficient i="22">-0.00504291</NumeratorCoefficient>
              <NumeratorCoefficient i="23">0.02237165</NumeratorCoefficient>
              <NumeratorCoefficient i="24">0.05928445</NumeratorCoefficient>
              <NumeratorCoefficient i="25">0.10020459</NumeratorCoefficient>
              <NumeratorCoefficient i="26">0.13763285</NumeratorCoefficient>
              <NumeratorCoefficient i="27">0.16392577</NumeratorCoefficient>
              <NumeratorCoefficient i="28">0.17339122</NumeratorCoefficient>
            </FIR>
            <Decimation>
              <InputSampleRate unit="HERTZ">2000.0</InputSampleRate>
              <Factor>5</Factor>
              <Offset>0</Offset>
              <Delay>0.014</Delay>
              <Correction>0.014</Correction>
            </Decimation>
            <StageGain>
              <Value>1.0</Value>
              <Frequency>0.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="4">
            <FIR name="FIR_Etna_B_200">
              <InputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <Symmetry>ODD</Symmetry>
              <NumeratorCoefficient i="0">6e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="1">1.55e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="2">-2.26e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="3">-1.681e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="4">-3.362e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="5">-2.73e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="6">1.156e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="7">4.172e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="8">9.78e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="9">-5.686e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="10">-5.186e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="11">5.221e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="12">0.00010896</NumeratorCoefficient>
              <NumeratorCoefficient i="13">-1.156e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="14">-0.00016463</NumeratorCoefficient>
              <NumeratorCoefficient i="15">-7.641e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="16">0.00019097</NumeratorCoefficient>
              <NumeratorCoefficient i="17">0.00021076</NumeratorCoefficient>
              <NumeratorCoefficient i="18">-0.00015306</NumeratorCoefficient>
              <NumeratorCoefficient i="19">-0.00036979</NumeratorCoefficient>
              <NumeratorCoefficient i="20">1.884e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="21">0.00050938</NumeratorCoefficient>
              <NumeratorCoefficient i="22">0.00022852</NumeratorCoefficient>
              <NumeratorCoefficient i="23">-0.00056541</NumeratorCoefficient>
              <NumeratorCoefficient i="24">-0.00057662</NumeratorCoefficient>
              <NumeratorCoefficient i="25">0.00046456</NumeratorCoefficient>
              <NumeratorCoefficient i="26">0.00097203</NumeratorCoefficient>
              <NumeratorCoefficient i="27">-0.00014412</NumeratorCoefficient>
              <NumeratorCoefficient i="28">-0.00131798</NumeratorCoefficient>
              <NumeratorCoefficient i="29">-0.00042439</NumeratorCoefficient>
              <NumeratorCoefficient i="30">0.00148249</NumeratorCoefficient>
              <NumeratorCoefficient i="31">0.00121105</NumeratorCoefficient>
              <NumeratorCoefficient i="32">-0.0013206</NumeratorCoefficient>
              <NumeratorCoefficient i="33">-0.00210965</NumeratorCoefficient>
              <NumeratorCoefficient i="34">0.00070846</NumeratorCoefficient>
              <NumeratorCoefficient i="35">0.00293458</NumeratorCoefficient>
              <NumeratorCoefficient i="36">0.00041425</NumeratorCoefficient>
              <NumeratorCoefficient i="37">-0.00343633</NumeratorCoefficient>
              <NumeratorCoefficient i="38">-0.00200474</NumeratorCoefficient>
              <NumeratorCoefficient i="39">0.00333858</NumeratorCoefficient>
              <NumeratorCoefficient i="40">0.00388706</NumeratorCoefficient>
              <NumeratorCoefficient i="41">-0.00239384</NumeratorCoefficient>
              <NumeratorCoefficient i="42">-0.00574386</NumeratorCoefficient>
              <NumeratorCoefficient i="43">0.00045073</NumeratorCoefficient>
              <NumeratorCoefficient i="44">0.00713658</NumeratorCoefficient>
              <NumeratorCoefficient i="45">0.00248027</NumeratorCoefficient>
              <NumeratorCoefficient i="46">-0.00755632</NumeratorCoefficient>
              <NumeratorCoefficient i="47">-0.00617528</NumeratorCoefficient>
              <NumeratorCoefficient i="48">0.00650048</NumeratorCoefficient>
              <NumeratorCoefficient i="49">0.0101701</NumeratorCoefficient>
              <NumeratorCoefficient i="50">-0.00356448</NumeratorCoefficient>
              <NumeratorCoefficient i="51">-0.01376915</NumeratorCoefficient>
              <NumeratorCoefficient i="52">-0.00146592</NumeratorCoefficient>
              <NumeratorCoefficient i="53">0.01608443</NumeratorCoefficient>
              <NumeratorCoefficient i="54">0.00854254</NumeratorCoefficient>
              <NumeratorCoefficient i="55">-0.01609099</NumeratorCoefficient>
              <NumeratorCoefficient i="56">-0.0173173</NumeratorCoefficient>
              <NumeratorCoefficient i="57">0.01266038</NumeratorCoefficient>
              <NumeratorCoefficient i="58">0.0271523</NumeratorCoefficient>
              <NumeratorCoefficient i="59">-0.00448489</NumeratorCoefficient>
              <NumeratorCoefficient i="60">-0.03718054</NumeratorCoefficient>
              <NumeratorCoefficient i="61">-0.01035464</NumeratorCoefficient>
              <NumeratorCoefficient i="62">0.04641104</NumeratorCoefficient>
              <NumeratorCoefficient i="63">0.03613663</NumeratorCoefficient>
              <NumeratorCoefficient i="64">-0.05386257</NumeratorCoefficient>
              <NumeratorCoefficient i="65">-0.08853483</NumeratorCoefficient>
              <NumeratorCoefficient i="66">0.05870545</NumeratorCoefficient>
              <NumeratorCoefficient i="67">0.31224155</NumeratorCoefficient>
              <NumeratorCoefficient i="68">0.43956161</NumeratorCoefficient>
            </FIR>
            <Decimation>
              <InputSampleRate unit="HERTZ">400.0</InputSampleRate>
              <Factor>2</Factor>
              <Offset>0</Offset>
              <Delay>0.17</Delay>
              <Correction>0.17</Correction>
            </Decimation>
            <StageGain>
              <Value>1.0</Value>
              <Frequency>0.0</Frequency>
            </StageGain>
          </Stage>
        </Response>
      </Channel>
    </Station>
    <Station code="1759">
      <Description>{"standard": {"instrument_period": NaN, "instrument_damping": NaN, "process_time": "", "process_level": "corrected physical units", "structure_type": "", "corner_frequency": NaN, "source_file": "NP.1759..HNE__20140824T102014Z__20140824T102744Z.mseed", "source_format": "fdsn"}, "format_specific": {}}</Description>
      <Latitude unit="DEGREES">38.10767</Latitude>
      <Longitude unit="DEGREES">-122.25623</Longitude>
      <Elevation>19.0</Elevation>
      <Site>
        <Name>CA:Vallejo;FS 1</Name>
      </Site>
      <CreationDate>1970-01-01T00:00:00.000000Z</CreationDate>
      <TotalNumberChannels>3</TotalNumberChannels>
      <Channel code="HNE" locationCode="">
        <Comment>
          <Value></Value>
        </Comment>
        <Latitude unit="DEGREES">38.10767</Latitude>
        <Longitude unit="DEGREES">-122.25623</Longitude>
        <Elevation>19.0</Elevation>
        <Depth unit="METERS">0.0</Depth>
        <Azimuth unit="DEGREES">90.0</Azimuth>
        <SampleRate unit="SAMPLES/S">200.0</SampleRate>
        <CalibrationUnits>
          <Name>cm/s/s</Name>
        </CalibrationUnits>
        <Sensor>
          <Type>None None None Episensor None None None</Type>
          <SerialNumber></SerialNumber>
        </Sensor>
        <Response>
          <InstrumentSensitivity>
            <Value>426141.261</Value>
            <Frequency>1.0</Frequency>
            <InputUnits>
              <Name>M/S**2</Name>
              <Description>Acceleration in Meters Per Second Per Second</Description>
            </InputUnits>
            <OutputUnits>
              <Name>COUNTS</Name>
              <Description>Digital Counts</Description>
            </OutputUnits>
          </InstrumentSensitivity>
          <Stage number="1">
            <PolesZeros>
              <InputUnits>
                <Name>M/S**2</Name>
                <Description>Acceleration in Meters Per Second Per Second</Description>
              </InputUnits>
              <OutputUnits>
                <Name>V</Name>
                <Description>Volts</Description>
              </OutputUnits>
              <PzTransferFunctionType>LAPLACE (RADIANS/SECOND)</PzTransferFunctionType>
              <NormalizationFactor>24595687904428.0</NormalizationFactor>
              <NormalizationFrequency unit="HERTZ">1.0</NormalizationFrequency>
              <Pole number="0">
                <Real>-981.002048967782</Real>
                <Imaginary>1008.9979979</Imaginary>
              </Pole>
              <Pole number="1">
                <Real>-981.002048967782</Real>
                <Imaginary>-1008.9979979</Imaginary>
              </Pole>
              <Pole number="2">
                <Real>-3289.99260017306</Real>
                <Imaginary>1263.01965667825</Imaginary>
              </Pole>
              <Pole number="3">
                <Real>-3289.99260017306</Real>
                <Imaginary>-1263.01965667825</Imaginary>
              </Pole>
            </PolesZeros>
            <StageGain>
              <Value>0.127</Value>
              <Frequency>1.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="2">
            <Coefficients>
              <InputUnits>
                <Name>V</Name>
                <Description>Volts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <CfTransferFunctionType>DIGITAL</CfTransferFunctionType>
            </Coefficients>
            <Decimation>
              <InputSampleRate unit="HERTZ">2000.0</InputSampleRate>
              <Factor>1</Factor>
              <Offset>0</Offset>
              <Delay>0.0</Delay>
              <Correction>0.0</Correction>
            </Decimation>
            <StageGain>
              <Value>3355443.0</Value>
              <Frequency>1.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="3">
            <FIR name="FIR_Etna_A_200">
              <InputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <Symmetry>ODD</Symmetry>
              <NumeratorCoefficient i="0">1.2e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="1">-6e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="2">-7.27e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="3">-3.207e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="4">-9.632e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="5">-0.00022495</NumeratorCoefficient>
              <NumeratorCoefficient i="6">-0.00042784</NumeratorCoefficient>
              <NumeratorCoefficient i="7">-0.00066984</NumeratorCoefficient>
              <NumeratorCoefficient i="8">-0.00084126</NumeratorCoefficient>
              <NumeratorCoefficient i="9">-0.00074971</NumeratorCoefficient>
              <NumeratorCoefficient i="10">-0.0001651</NumeratorCoefficient>
              <NumeratorCoefficient i="11">0.0010699</NumeratorCoefficient>
              <NumeratorCoefficient i="12">0.00288117</NumeratorCoefficient>
              <NumeratorCoefficient i="13">0.00481701</NumeratorCoefficient>
              <NumeratorCoefficient i="14">0.00601399</NumeratorCoefficient>
              <NumeratorCoefficient i="15">0.00536406</NumeratorCoefficient>
              <NumeratorCoefficient i="16">0.00191724</NumeratorCoefficient>
              <NumeratorCoefficient i="17">-0.0045563</NumeratorCoefficient>
              <NumeratorCoefficient i="18">-0.0130409</NumeratorCoefficient>
              <NumeratorCoefficient i="19">-0.0210427</NumeratorCoefficient>
              <NumeratorCoefficient i="20">-0.0248785</NumeratorCoefficient>
              <NumeratorCoefficient i="21">-0.02055144</NumeratorCoefficient>
              <NumeratorCoefficient i="22">-0.00504291</NumeratorCoefficient>
              <NumeratorCoefficient i="23">0.02237165</NumeratorCoefficient>
              <NumeratorCoefficient i="24">0.05928445</NumeratorCoefficient>
              <NumeratorCoefficient i="25">0.10020459</NumeratorCoefficient>
              <NumeratorCoefficient i="26">0.13763285</NumeratorCoefficient>
              <NumeratorCoefficient i="27">0.16392577</NumeratorCoefficient>
              <NumeratorCoefficient i="28">0.17339122</NumeratorCoefficient>
            </FIR>
            <Decimation>
              <InputSampleRate unit="HERTZ">2000.0</InputSampleRate>
              <Factor>5</Factor>
              <Offset>0</Offset>
              <Delay>0.014</Delay>
              <Correction>0.014</Correction>
            </Decimation>
            <StageGain>
              <Value>1.0</Value>
              <Frequency>0.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="4">
            <FIR name="FIR_Etna_B_200">
              <InputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <Symmetry>ODD</Symmetry>
              <NumeratorCoefficient i="0">6e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="1">1.55e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="2">-2.26e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="3">-1.681e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="4">-3.362e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="5">-2.73e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="6">1.156e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="7">4.172e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="8">9.78e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="9">-5.686e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="10">-5.186e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="11">5.221e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="12">0.00010896</NumeratorCoefficient>
              <NumeratorCoefficient i="13">-1.156e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="14">-0.00016463</NumeratorCoefficient>
              <NumeratorCoefficient i="15">-7.641e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="16">0.00019097</NumeratorCoefficient>
              <NumeratorCoefficient i="17">0.00021076</NumeratorCoefficient>
              <NumeratorCoefficient i="18">-0.00015306</NumeratorCoefficient>
              <NumeratorCoefficient i="19">-0.00036979</NumeratorCoefficient>
              <NumeratorCoefficient i="20">1.884e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="21">0.00050938</NumeratorCoefficient>
              <NumeratorCoefficient i="22">0.00022852</NumeratorCoefficient>
              <NumeratorCoefficient i="23">-0.00056541</NumeratorCoefficient>
              <NumeratorCoefficient i="24">-0.00057662</NumeratorCoefficient>
              <NumeratorCoefficient i="25">0.00046456</NumeratorCoefficient>
              <NumeratorCoefficient i="26">0.00097203</NumeratorCoefficient>
              <NumeratorCoefficient i="27">-0.00014412</NumeratorCoefficient>
              <NumeratorCoefficient i="28">-0.00131798</NumeratorCoefficient>
              <NumeratorCoefficient i="29">-0.00042439</NumeratorCoefficient>
              <NumeratorCoefficient i="30">0.00148249</NumeratorCoefficient>
              <NumeratorCoefficient i="31">0.00121105</NumeratorCoefficient>
              <NumeratorCoefficient i="32">-0.0013206</NumeratorCoefficient>
              <NumeratorCoefficient i="33">-0.00210965</NumeratorCoefficient>
              <NumeratorCoefficient i="34">0.00070846</NumeratorCoefficient>
              <NumeratorCoefficient i="35">0.00293458</NumeratorCoefficient>
              <NumeratorCoefficient i="36">0.00041425</NumeratorCoefficient>
              <NumeratorCoefficient i="37">-0.00343633</NumeratorCoefficient>
              <NumeratorCoefficient i="38">-0.00200474</NumeratorCoefficient>
              <NumeratorCoefficient i="39">0.00333858</NumeratorCoefficient>
              <NumeratorCoefficient i="40">0.00388706</NumeratorCoefficient>
              <NumeratorCoefficient i="41">-0.00239384</NumeratorCoefficient>
              <NumeratorCoefficient i="42">-0.00574386</NumeratorCoefficient>
              <NumeratorCoefficient i="43">0.00045073</NumeratorCoefficient>
              <NumeratorCoefficient i="44">0.00713658</NumeratorCoefficient>
              <NumeratorCoefficient i="45">0.00248027</NumeratorCoefficient>
              <NumeratorCoefficient i="46">-0.00755632</NumeratorCoefficient>
              <NumeratorCoefficient i="47">-0.00617528</NumeratorCoefficient>
              <NumeratorCoefficient i="48">0.00650048</NumeratorCoefficient>
              <NumeratorCoefficient i="49">0.0101701</NumeratorCoefficient>
              <NumeratorCoefficient i="50">-0.00356448</NumeratorCoefficient>
              <NumeratorCoefficient i="51">-0.01376915</NumeratorCoefficient>
              <NumeratorCoefficient i="52">-0.00146592</NumeratorCoefficient>
              <NumeratorCoefficient i="53">0.01608443</NumeratorCoefficient>
              <NumeratorCoefficient i="54">0.00854254</NumeratorCoefficient>
              <NumeratorCoefficient i="55">-0.01609099</NumeratorCoefficient>
              <NumeratorCoefficient i="56">-0.0173173</NumeratorCoefficient>
              <NumeratorCoefficient i="57">0.01266038</NumeratorCoefficient>
              <NumeratorCoefficient i="58">0.0271523</NumeratorCoefficient>
              <NumeratorCoefficient i="59">-0.00448489</NumeratorCoefficient>
              <NumeratorCoefficient i="60">-0.03718054</NumeratorCoefficient>
              <NumeratorCoefficient i="61">-0.01035464</NumeratorCoefficient>
              <NumeratorCoefficient i="62">0.04641104</NumeratorCoefficient>
              <NumeratorCoefficient i="63">0.03613663</NumeratorCoefficient>
              <NumeratorCoefficient i="64">-0.05386257</NumeratorCoefficient>
              <NumeratorCoefficient i="65">-0.08853483</NumeratorCoefficient>
              <NumeratorCoefficient i="66">0.05870545</NumeratorCoefficient>
              <NumeratorCoefficient i="67">0.31224155</NumeratorCoefficient>
              <NumeratorCoefficient i="68">0.43956161</NumeratorCoefficient>
            </FIR>
            <Decimation>
              <InputSampleRate unit="HERTZ">400.0</InputSampleRate>
              <Factor>2</Factor>
              <Offset>0</Offset>
              <Delay>0.17</Delay>
              <Correction>0.17</Correction>
            </Decimation>
            <StageGain>
              <Value>1.0</Value>
              <Frequency>0.0</Frequency>
            </StageGain>
          </Stage>
        </Response>
      </Channel>
      <Channel code="HNN" locationCode="">
        <Comment>
          <Value></Value>
        </Comment>
        <Latitude unit="DEGREES">38.10767</Latitude>
        <Longitude unit="DEGREES">-122.25623</Longitude>
        <Elevation>19.0</Elevation>
        <Depth unit="METERS">0.0</Depth>
        <Azimuth unit="DEGREES">0.0</Azimuth>
        <SampleRate unit="SAMPLES/S">200.0</SampleRate>
        <CalibrationUnits>
          <Name>cm/s/s</Name>
        </CalibrationUnits>
        <Sensor>
          <Type>None None None Episensor None None None</Type>
          <SerialNumber></SerialNumber>
        </Sensor>
        <Response>
          <InstrumentSensitivity>
            <Value>429496.704</Value>
            <Frequency>1.0</Frequency>
            <InputUnits>
              <Name>M/S**2</Name>
              <Description>Acceleration in Meters Per Second Per Second</Description>
            </InputUnits>
            <OutputUnits>
              <Name>COUNTS</Name>
              <Description>Digital Counts</Description>
            </OutputUnits>
          </InstrumentSensitivity>
          <Stage number="1">
            <PolesZeros>
              <InputUnits>
                <Name>M/S**2</Name>
                <Description>Acceleration in Meters Per Second Per Second</Description>
              </InputUnits>
              <OutputUnits>
                <Name>V</Name>
                <Description>Volts</Description>
              </OutputUnits>
              <PzTransferFunctionType>LAPLACE (RADIANS/SECOND)</PzTransferFunctionType>
              <NormalizationFactor>24595687904428.0</NormalizationFactor>
              <NormalizationFrequency unit="HERTZ">1.0</NormalizationFrequency>
              <Pole number="0">
                <Real>-981.002048967782</Real>
                <Imaginary>1008.9979979</Imaginary>
              </Pole>
              <Pole number="1">
                <Real>-981.002048967782</Real>
                <Imaginary>-1008.9979979</Imaginary>
              </Pole>
              <Pole number="2">
                <Real>-3289.99260017306</Real>
                <Imaginary>1263.01965667825</Imaginary>
              </Pole>
              <Pole number="3">
                <Real>-3289.99260017306</Real>
                <Imaginary>-1263.01965667825</Imaginary>
              </Pole>
            </PolesZeros>
            <StageGain>
              <Value>0.128</Value>
              <Frequency>1.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="2">
            <Coefficients>
              <InputUnits>
                <Name>V</Name>
                <Description>Volts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <CfTransferFunctionType>DIGITAL</CfTransferFunctionType>
            </Coefficients>
            <Decimation>
              <InputSampleRate unit="HERTZ">2000.0</InputSampleRate>
              <Factor>1</Factor>
              <Offset>0</Offset>
              <Delay>0.0</Delay>
              <Correction>0.0</Correction>
            </Decimation>
            <StageGain>
              <Value>3355443.0</Value>
              <Frequency>1.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="3">
            <FIR name="FIR_Etna_A_200">
              <InputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <Symmetry>ODD</Symmetry>
              <NumeratorCoefficient i="0">1.2e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="1">-6e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="2">-7.27e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="3">-3.207e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="4">-9.632e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="5">-0.00022495</NumeratorCoefficient>
              <NumeratorCoefficient i="6">-0.00042784</NumeratorCoefficient>
              <NumeratorCoefficient i="7">-0.00066984</NumeratorCoefficient>
              <NumeratorCoefficient i="8">-0.00084126</NumeratorCoefficient>
              <NumeratorCoefficient i="9">-0.00074971</NumeratorCoefficient>
              <NumeratorCoefficient i="10">-0.0001651</NumeratorCoefficient>
              <NumeratorCoefficient i="11">0.0010699</NumeratorCoefficient>
              <NumeratorCoefficient i="12">0.00288117</NumeratorCoefficient>
              <NumeratorCoefficient i="13">0.00481701</NumeratorCoefficient>
              <NumeratorCoefficient i="14">0.00601399</NumeratorCoefficient>
              <NumeratorCoefficient i="15">0.00536406</NumeratorCoefficient>
              <NumeratorCoefficient i="16">0.00191724</NumeratorCoefficient>
              <NumeratorCoefficient i="17">-0.0045563</NumeratorCoefficient>
              <NumeratorCoefficient i="18">-0.0130409</NumeratorCoefficient>
              <NumeratorCoefficient i="19">-0.0210427</NumeratorCoefficient>
              <NumeratorCoefficient i="20">-0.0248785</NumeratorCoefficient>
              <NumeratorCoefficient i="21">-0.02055144</NumeratorCoefficient>
              <NumeratorCoefficient i="22">-0.00504291</NumeratorCoefficient>
              <NumeratorCoefficient i="23">0.02237165</NumeratorCoefficient>
              <NumeratorCoefficient i="24">0.05928445</NumeratorCoefficient>
              <NumeratorCoefficient i="25">0.10020459</NumeratorCoefficient>
              <NumeratorCoefficient i="26">0.13763285</NumeratorCoefficient>
              <NumeratorCoefficient i="27">0.16392577</NumeratorCoefficient>
              <NumeratorCoefficient i="28">0.17339122</NumeratorCoefficient>
            </FIR>
            <Decimation>
              <InputSampleRate unit="HERTZ">2000.0</InputSampleRate>
              <Factor>5</Factor>
              <Offset>0</Offset>
              <Delay>0.014</Delay>
              <Correction>0.014</Correction>
            </Decimation>
            <StageGain>
              <Value>1.0</Value>
              <Frequency>0.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="4">
            <FIR name="FIR_Etna_B_200">
              <InputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <Symmetry>ODD</Symmetry>
              <NumeratorCoefficient i="0">6e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="1">1.55e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="2">-2.26e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="3">-1.681e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="4">-3.362e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="5">-2.73e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="6">1.156e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="7">4.172e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="8">9.78e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="9">-5.686e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="10">-5.186e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="11">5.221e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="12">0.00010896</NumeratorCoefficient>
              <NumeratorCoefficient i="13">-1.156e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="14">-0.00016463</NumeratorCoefficient>
              <NumeratorCoefficient i="15">-7.641e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="16">0.00019097</NumeratorCoefficient>
              <NumeratorCoefficient i="17">0.00021076</NumeratorCoefficient>
              <NumeratorCoefficient i="18">-0.00015306</NumeratorCoefficient>
              <NumeratorCoefficient i="19">-0.00036979</NumeratorCoefficient>
              <NumeratorCoefficient i="20">1.884e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="21">0.00050938</NumeratorCoefficient>
              <NumeratorCoefficient i="22">0.00022852</NumeratorCoefficient>
              <NumeratorCoefficient i="23">-0.00056541</NumeratorCoefficient>
              <NumeratorCoefficient i="24">-0.00057662</NumeratorCoefficient>
              <NumeratorCoefficient i="25">0.00046456</NumeratorCoefficient>
              <NumeratorCoefficient i="26">0.00097203</NumeratorCoefficient>
              <NumeratorCoefficient i="27">-0.00014412</NumeratorCoefficient>
              <NumeratorCoefficient i="28">-0.00131798</NumeratorCoefficient>
              <NumeratorCoefficient i="29">-0.00042439</NumeratorCoefficient>
              <NumeratorCoefficient i="30">0.00148249</NumeratorCoefficient>
              <NumeratorCoefficient i="31">0.00121105</NumeratorCoefficient>
              <NumeratorCoefficient i="32">-0.0013206</NumeratorCoefficient>
              <NumeratorCoefficient i="33">-0.00210965</NumeratorCoefficient>
              <NumeratorCoefficient i="34">0.00070846</NumeratorCoefficient>
              <NumeratorCoefficient i="35">0.00293458</NumeratorCoefficient>
              <NumeratorCoefficient i="36">0.00041425</NumeratorCoefficient>
              <NumeratorCoefficient i="37">-0.00343633</NumeratorCoefficient>
              <NumeratorCoefficient i="38">-0.00200474</NumeratorCoefficient>
              <NumeratorCoefficient i="39">0.00333858</NumeratorCoefficient>
              <NumeratorCoefficient i="40">0.00388706</NumeratorCoefficient>
              <NumeratorCoefficient i="41">-0.00239384</NumeratorCoefficient>
              <NumeratorCoefficient i="42">-0.00574386</NumeratorCoefficient>
              <NumeratorCoefficient i="43">0.00045073</NumeratorCoefficient>
              <NumeratorCoefficient i="44">0.00713658</NumeratorCoefficient>
              <NumeratorCoefficient i="45">0.00248027</NumeratorCoefficient>
              <NumeratorCoefficient i="46">-0.00755632</NumeratorCoefficient>
              <NumeratorCoefficient i="47">-0.00617528</NumeratorCoefficient>
              <NumeratorCoefficient i="48">0.00650048</NumeratorCoefficient>
              <NumeratorCoefficient i="49">0.0101701</NumeratorCoefficient>
              <NumeratorCoefficient i="50">-0.00356448</NumeratorCoefficient>
              <NumeratorCoefficient i="51">-0.01376915</NumeratorCoefficient>
              <NumeratorCoefficient i="52">-0.00146592</NumeratorCoefficient>
              <NumeratorCoefficient i="53">0.01608443</NumeratorCoefficient>
              <NumeratorCoefficient i="54">0.00854254</NumeratorCoefficient>
              <NumeratorCoefficient i="55">-0.01609099</NumeratorCoefficient>
              <NumeratorCoefficient i="56">-0.0173173</NumeratorCoefficient>
              <NumeratorCoefficient i="57">0.01266038</NumeratorCoefficient>
              <NumeratorCoefficient i="58">0.0271523</NumeratorCoefficient>
              <NumeratorCoefficient i="59">-0.00448489</NumeratorCoefficient>
              <NumeratorCoefficient i="60">-0.03718054</NumeratorCoefficient>
              <NumeratorCoefficient i="61">-0.01035464</NumeratorCoefficient>
              <NumeratorCoefficient i="62">0.04641104</NumeratorCoefficient>
              <NumeratorCoefficient i="63">0.03613663</NumeratorCoefficient>
              <NumeratorCoefficient i="64">-0.05386257</NumeratorCoefficient>
              <NumeratorCoefficient i="65">-0.08853483</NumeratorCoefficient>
              <NumeratorCoefficient i="66">0.05870545</NumeratorCoefficient>
              <NumeratorCoefficient i="67">0.31224155</NumeratorCoefficient>
              <NumeratorCoefficient i="68">0.43956161</NumeratorCoefficient>
            </FIR>
            <Decimation>
              <InputSampleRate unit="HERTZ">400.0</InputSampleRate>
              <Factor>2</Factor>
              <Offset>0</Offset>
              <Delay>0.17</Delay>
              <Correction>0.17</Correction>
            </Decimation>
            <StageGain>
              <Value>1.0</Value>
              <Frequency>0.0</Frequency>
            </StageGain>
          </Stage>
        </Response>
      </Channel>
      <Channel code="HNZ" locationCode="">
        <Comment>
          <Value></Value>
        </Comment>
        <Latitude unit="DEGREES">38.10767</Latitude>
        <Longitude unit="DEGREES">-122.25623</Longitude>
        <Elevation>19.0</Elevation>
        <Depth unit="METERS">0.0</Depth>
        <Azimuth unit="DEGREES">0.0</Azimuth>
        <SampleRate unit="SAMPLES/S">200.0</SampleRate>
        <CalibrationUnits>
          <Name>cm/s/s</Name>
        </CalibrationUnits>
        <Sensor>
          <Type>None None None Episensor None None None</Type>
          <SerialNumber></SerialNumber>
        </Sensor>
        <Response>
          <InstrumentSensitivity>
            <Value>426141.261</Value>
            <Frequency>1.0</Frequency>
            <InputUnits>
              <Name>M/S**2</Name>
              <Description>Acceleration in Meters Per Second Per Second</Description>
            </InputUnits>
            <OutputUnits>
              <Name>COUNTS</Name>
              <Description>Digital Counts</Description>
            </OutputUnits>
          </InstrumentSensitivity>
          <Stage number="1">
            <PolesZeros>
              <InputUnits>
                <Name>M/S**2</Name>
                <Description>Acceleration in Meters Per Second Per Second</Description>
              </InputUnits>
              <OutputUnits>
                <Name>V</Name>
                <Description>Volts</Description>
              </OutputUnits>
              <PzTransferFunctionType>LAPLACE (RADIANS/SECOND)</PzTransferFunctionType>
              <NormalizationFactor>24595687904428.0</NormalizationFactor>
              <NormalizationFrequency unit="HERTZ">1.0</NormalizationFrequency>
              <Pole number="0">
                <Real>-981.002048967782</Real>
                <Imaginary>1008.9979979</Imaginary>
              </Pole>
              <Pole number="1">
                <Real>-981.002048967782</Real>
                <Imaginary>-1008.9979979</Imaginary>
              </Pole>
              <Pole number="2">
                <Real>-3289.99260017306</Real>
                <Imaginary>1263.01965667825</Imaginary>
              </Pole>
              <Pole number="3">
                <Real>-3289.99260017306</Real>
                <Imaginary>-1263.01965667825</Imaginary>
              </Pole>
            </PolesZeros>
            <StageGain>
              <Value>0.127</Value>
              <Frequency>1.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="2">
            <Coefficients>
              <InputUnits>
                <Name>V</Name>
                <Description>Volts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <CfTransferFunctionType>DIGITAL</CfTransferFunctionType>
            </Coefficients>
            <Decimation>
              <InputSampleRate unit="HERTZ">2000.0</InputSampleRate>
              <Factor>1</Factor>
              <Offset>0</Offset>
              <Delay>0.0</Delay>
              <Correction>0.0</Correction>
            </Decimation>
            <StageGain>
              <Value>3355443.0</Value>
              <Frequency>1.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="3">
            <FIR name="FIR_Etna_A_200">
              <InputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <Symmetry>ODD</Symmetry>
              <NumeratorCoefficient i="0">1.2e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="1">-6e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="2">-7.27e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="3">-3.207e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="4">-9.632e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="5">-0.00022495</NumeratorCoefficient>
              <NumeratorCoefficient i="6">-0.00042784</NumeratorCoefficient>
              <NumeratorCoefficient i="7">-0.00066984</NumeratorCoefficient>
              <NumeratorCoefficient i="8">-0.00084126</NumeratorCoefficient>
              <NumeratorCoefficient i="9">-0.00074971</NumeratorCoefficient>
              <NumeratorCoefficient i="10">-0.0001651</NumeratorCoefficient>
              <NumeratorCoefficient i="11">0.0010699</NumeratorCoefficient>
              <NumeratorCoefficient i="12">0.00288117</NumeratorCoefficient>
              <NumeratorCoefficient i="13">0.00481701</NumeratorCoefficient>
              <NumeratorCoefficient i="14">0.00601399</NumeratorCoefficient>
              <NumeratorCoefficient i="15">0.00536406</NumeratorCoefficient>
              <NumeratorCoefficient i="16">0.00191724</NumeratorCoefficient>
              <NumeratorCoefficient i="17">-0.0045563</NumeratorCoefficient>
              <NumeratorCoefficient i="18">-0.0130409</NumeratorCoefficient>
              <NumeratorCoefficient i="19">-0.0210427</NumeratorCoefficient>
              <NumeratorCoefficient i="20">-0.0248785</NumeratorCoefficient>
              <NumeratorCoefficient i="21">-0.02055144</NumeratorCoefficient>
              <NumeratorCoefficient i="22">-0.00504291</NumeratorCoefficient>
              <NumeratorCoefficient i="23">0.02237165</NumeratorCoefficient>
              <NumeratorCoefficient i="24">0.05928445</NumeratorCoefficient>
              <NumeratorCoefficient i="25">0.10020459</NumeratorCoefficient>
              <NumeratorCoefficient i="26">0.13763285</NumeratorCoefficient>
              <NumeratorCoefficient i="27">0.16392577</NumeratorCoefficient>
              <NumeratorCoefficient i="28">0.17339122</NumeratorCoefficient>
            </FIR>
            <Decimation>
              <InputSampleRate unit="HERTZ">2000.0</InputSampleRate>
              <Factor>5</Factor>
              <Offset>0</Offset>
              <Delay>0.014</Delay>
              <Correction>0.014</Correction>
            </Decimation>
            <StageGain>
              <Value>1.0</Value>
              <Frequency>0.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="4">
            <FIR name="FIR_Etna_B_200">
              <InputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <Symmetry>ODD</Symmetry>
              <NumeratorCoefficient i="0">6e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="1">1.55e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="2">-2.26e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="3">-1.681e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="4">-3.362e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="5">-2.73e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="6">1.156e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="7">4.172e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="8">9.78e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="9">-5.686e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="10">-5.186e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="11">5.221e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="12">0.00010896</NumeratorCoefficient>
              <NumeratorCoefficient i="13">-1.156e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="14">-0.00016463</NumeratorCoefficient>
              <NumeratorCoefficient i="15">-7.641e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="16">0.00019097</NumeratorCoefficient>
              <NumeratorCoefficient i="17">0.00021076</NumeratorCoefficient>
              <NumeratorCoefficient i="18">-0.00015306</NumeratorCoefficient>
              <NumeratorCoefficient i="19">-0.00036979</NumeratorCoefficient>
              <NumeratorCoefficient i="20">1.884e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="21">0.00050938</NumeratorCoefficient>
              <NumeratorCoefficient i="22">0.00022852</NumeratorCoefficient>
              <NumeratorCoefficient i="23">-0.00056541</NumeratorCoefficient>
              <NumeratorCoefficient i="24">-0.00057662</NumeratorCoefficient>
              <NumeratorCoefficient i="25">0.00046456</NumeratorCoefficient>
              <NumeratorCoefficient i="26">0.00097203</NumeratorCoefficient>
              <NumeratorCoefficient i="27">-0.00014412</NumeratorCoefficient>
              <NumeratorCoefficient i="28">-0.00131798</NumeratorCoefficient>
              <NumeratorCoefficient i="29">-0.00042439</NumeratorCoefficient>
              <NumeratorCoefficient i="30">0.00148249</NumeratorCoefficient>
              <NumeratorCoefficient i="31">0.00121105</NumeratorCoefficient>
              <NumeratorCoefficient i="32">-0.0013206</NumeratorCoefficient>
              <NumeratorCoefficient i="33">-0.00210965</NumeratorCoefficient>
              <NumeratorCoefficient i="34">0.00070846</NumeratorCoefficient>
              <NumeratorCoefficient i="35">0.00293458</NumeratorCoefficient>
              <NumeratorCoefficient i="36">0.00041425</NumeratorCoefficient>
              <NumeratorCoefficient i="37">-0.00343633</NumeratorCoefficient>
              <NumeratorCoefficient i="38">-0.00200474</NumeratorCoefficient>
              <NumeratorCoefficient i="39">0.00333858</NumeratorCoefficient>
              <NumeratorCoefficient i="40">0.00388706</NumeratorCoefficient>
              <NumeratorCoefficient i="41">-0.00239384</NumeratorCoefficient>
              <NumeratorCoefficient i="42">-0.00574386</NumeratorCoefficient>
              <NumeratorCoefficient i="43">0.00045073</NumeratorCoefficient>
              <NumeratorCoefficient i="44">0.00713658</NumeratorCoefficient>
              <NumeratorCoefficient i="45">0.00248027</NumeratorCoefficient>
              <NumeratorCoefficient i="46">-0.00755632</NumeratorCoefficient>
              <NumeratorCoefficient i="47">-0.00617528</NumeratorCoefficient>
              <NumeratorCoefficient i="48">0.00650048</NumeratorCoefficient>
              <NumeratorCoefficient i="49">0.0101701</NumeratorCoefficient>
              <NumeratorCoefficient i="50">-0.00356448</NumeratorCoefficient>
              <NumeratorCoefficient i="51">-0.01376915</NumeratorCoefficient>
              <NumeratorCoefficient i="52">-0.00146592</NumeratorCoefficient>
              <NumeratorCoefficient i="53">0.01608443</NumeratorCoefficient>
              <NumeratorCoefficient i="54">0.00854254</NumeratorCoefficient>
              <NumeratorCoefficient i="55">-0.01609099</NumeratorCoefficient>
              <NumeratorCoefficient i="56">-0.0173173</NumeratorCoefficient>
              <NumeratorCoefficient i="57">0.01266038</NumeratorCoefficient>
              <NumeratorCoefficient i="58">0.0271523</NumeratorCoefficient>
              <NumeratorCoefficient i="59">-0.00448489</NumeratorCoefficient>
              <NumeratorCoefficient i="60">-0.03718054</NumeratorCoefficient>
              <NumeratorCoefficient i="61">-0.01035464</NumeratorCoefficient>
              <NumeratorCoefficient i="62">0.04641104</NumeratorCoefficient>
              <NumeratorCoefficient i="63">0.03613663</NumeratorCoefficient>
              <NumeratorCoefficient i="64">-0.05386257</NumeratorCoefficient>
              <NumeratorCoefficient i="65">-0.08853483</NumeratorCoefficient>
              <NumeratorCoefficient i="66">0.05870545</NumeratorCoefficient>
              <NumeratorCoefficient i="67">0.31224155</NumeratorCoefficient>
              <NumeratorCoefficient i="68">0.43956161</NumeratorCoefficient>
            </FIR>
            <Decimation>
              <InputSampleRate unit="HERTZ">400.0</InputSampleRate>
              <Factor>2</Factor>
              <Offset>0</Offset>
              <Delay>0.17</Delay>
              <Correction>0.17</Correction>
            </Decimation>
            <StageGain>
              <Value>1.0</Value>
              <Frequency>0.0</Frequency>
            </StageGain>
          </Stage>
        </Response>
      </Channel>
    </Station>
  </Network>
  <Network code="NP">
    <Description>source</Description>
    <Station code="1743">
      <Description>{"standard": {"instrument_period": NaN, "instrument_damping": NaN, "process_time": "", "process_level": "raw counts", "structure_type": "", "corner_frequency": NaN, "source_file": "NP.1743..HNE__20140824T102014Z__20140824T102744Z.mseed", "source_format": "fdsn"}, "format_specific": {}}</Description>
      <Latitude unit="DEGREES">38.26666</Latitude>
      <Longitude unit="DEGREES">-122.65759</Longitude>
      <Elevation>9.0</Elevation>
      <Site>
        <Name>CA:Petaluma;FS 2</Name>
      </Site>
      <CreationDate>1970-01-01T00:00:00.000000Z</CreationDate>
      <TotalNumberChannels>3</TotalNumberChannels>
      <Channel code="HNE" locationCode="">
        <Comment>
          <Value></Value>
        </Comment>
        <Latitude unit="DEGREES">38.26666</Latitude>
        <Longitude unit="DEGREES">-122.65759</Longitude>
        <Elevation>9.0</Elevation>
        <Depth unit="METERS">0.0</Depth>
        <Azimuth unit="DEGREES">90.0</Azimuth>
        <SampleRate unit="SAMPLES/S">200.0</SampleRate>
        <Sensor>
          <Type>None None None K2 Episensor</Type>
          <SerialNumber></SerialNumber>
        </Sensor>
        <Response>
          <InstrumentSensitivity>
            <Value>426212.0</Value>
            <Frequency>1.0</Frequency>
            <InputUnits>
              <Name>M/S**2</Name>
              <Description>Acceleration in Meters Per Second Per Second</Description>
            </InputUnits>
            <OutputUnits>
              <Name>COUNTS</Name>
              <Description>Digital Counts</Description>
            </OutputUnits>
          </InstrumentSensitivity>
          <Stage number="1">
            <PolesZeros>
              <InputUnits>
                <Name>M/S**2</Name>
                <Description>Acceleration in Meters Per Second Per Second</Description>
              </InputUnits>
              <OutputUnits>
                <Name>V</Name>
                <Description>Volts</Description>
              </OutputUnits>
              <PzTransferFunctionType>LAPLACE (RADIANS/SECOND)</PzTransferFunctionType>
              <NormalizationFactor>24595687904428.0</NormalizationFactor>
              <NormalizationFrequency unit="HERTZ">1.0</NormalizationFrequency>
              <Pole number="0">
                <Real>-981.002048967782</Real>
                <Imaginary>1008.9979979</Imaginary>
              </Pole>
              <Pole number="1">
                <Real>-981.002048967782</Real>
                <Imaginary>-1008.9979979</Imaginary>
              </Pole>
              <Pole number="2">
                <Real>-3289.99260017306</Real>
                <Imaginary>1263.01965667825</Imaginary>
              </Pole>
              <Pole number="3">
                <Real>-3289.99260017306</Real>
                <Imaginary>-1263.01965667825</Imaginary>
              </Pole>
            </PolesZeros>
            <StageGain>
              <Value>0.127</Value>
              <Frequency>1.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="2">
            <Coefficients>
              <InputUnits>
                <Name>V</Name>
                <Description>Volts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <CfTransferFunctionType>DIGITAL</CfTransferFunctionType>
            </Coefficients>
            <Decimation>
              <InputSampleRate unit="HERTZ">2000.0</InputSampleRate>
              <Factor>1</Factor>
              <Offset>0</Offset>
              <Delay>0.0</Delay>
              <Correction>0.0</Correction>
            </Decimation>
            <StageGain>
              <Value>3356000.0</Value>
              <Frequency>1.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="3">
            <FIR name="FIR_K2_A_200">
              <InputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <Symmetry>ODD</Symmetry>
              <NumeratorCoefficient i="0">1.2e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="1">-6e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="2">-7.27e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="3">-3.207e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="4">-9.632e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="5">-0.00022495</NumeratorCoefficient>
              <NumeratorCoefficient i="6">-0.00042784</NumeratorCoefficient>
              <NumeratorCoefficient i="7">-0.00066984</NumeratorCoefficient>
              <NumeratorCoefficient i="8">-0.00084126</NumeratorCoefficient>
              <NumeratorCoefficient i="9">-0.00074971</NumeratorCoefficient>
              <NumeratorCoefficient i="10">-0.0001651</NumeratorCoefficient>
              <NumeratorCoefficient i="11">0.0010699</NumeratorCoefficient>
              <NumeratorCoefficient i="12">0.00288117</NumeratorCoefficient>
              <NumeratorCoefficient i="13">0.00481701</NumeratorCoefficient>
              <NumeratorCoefficient i="14">0.00601399</NumeratorCoefficient>
              <NumeratorCoefficient i="15">0.00536406</NumeratorCoefficient>
              <NumeratorCoefficient i="16">0.00191724</NumeratorCoefficient>
              <NumeratorCoefficient i="17">-0.0045563</NumeratorCoefficient>
              <NumeratorCoefficient i="18">-0.0130409</NumeratorCoefficient>
              <NumeratorCoefficient i="19">-0.0210427</NumeratorCoefficient>
              <NumeratorCoefficient i="20">-0.0248785</NumeratorCoefficient>
              <NumeratorCoefficient i="21">-0.02055144</NumeratorCoefficient>
              <NumeratorCoefficient i="22">-0.00504291</NumeratorCoefficient>
              <NumeratorCoefficient i="23">0.02237165</NumeratorCoefficient>
              <NumeratorCoefficient i="24">0.05928445</NumeratorCoefficient>
              <NumeratorCoefficient i="25">0.10020459</NumeratorCoefficient>
              <NumeratorCoefficient i="26">0.13763285</NumeratorCoefficient>
              <NumeratorCoefficient i="27">0.16392577</NumeratorCoefficient>
              <NumeratorCoefficient i="28">0.17339122</NumeratorCoefficient>
            </FIR>
            <Decimation>
              <InputSampleRate unit="HERTZ">2000.0</InputSampleRate>
              <Factor>5</Factor>
              <Offset>0</Offset>
              <Delay>0.0</Delay>
              <Correction>0.0</Correction>
            </Decimation>
            <StageGain>
              <Value>1.0</Value>
              <Frequency>0.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="4">
            <FIR name="FIR_K2_B_ACAUSAL">
              <InputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <Symmetry>ODD</Symmetry>
              <NumeratorCoefficient i="0">6e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="1">1.55e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="2">-2.26e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="3">-1.681e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="4">-3.362e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="5">-2.73e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="6">1.156e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="7">4.172e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="8">9.78e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="9">-5.686e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="10">-5.186e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="11">5.221e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="12">0.00010896</NumeratorCoefficient>
              <NumeratorCoefficient i="13">-1.156e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="14">-0.00016463</NumeratorCoefficient>
              <NumeratorCoefficient i="15">-7.641e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="16">0.00019097</NumeratorCoefficient>
              <NumeratorCoefficient i="17">0.00021076</NumeratorCoefficient>
              <NumeratorCoefficient i="18">-0.00015306</NumeratorCoefficient>
              <NumeratorCoefficient i="19">-0.00036979</NumeratorCoefficient>
              <NumeratorCoefficient i="20">1.884e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="21">0.00050938</NumeratorCoefficient>
              <NumeratorCoefficient i="22">0.00022852</NumeratorCoefficient>
              <NumeratorCoefficient i="23">-0.00056541</NumeratorCoefficient>
              <NumeratorCoefficient i="24">-0.00057662</NumeratorCoefficient>
              <NumeratorCoefficient i="25">0.00046456</NumeratorCoefficient>
              <NumeratorCoefficient i="26">0.00097203</NumeratorCoefficient>
              <NumeratorCoefficient i="27">-0.00014412</NumeratorCoefficient>
              <NumeratorCoefficient i="28">-0.00131798</NumeratorCoefficient>
              <NumeratorCoefficient i="29">-0.00042439</NumeratorCoefficient>
              <NumeratorCoefficient i="30">0.00148249</NumeratorCoefficient>
              <NumeratorCoefficient i="31">0.00121105</NumeratorCoefficient>
              <NumeratorCoefficient i="32">-0.0013206</NumeratorCoefficient>
              <NumeratorCoefficient i="33">-0.00210965</NumeratorCoefficient>
              <NumeratorCoefficient i="34">0.00070846</NumeratorCoefficient>
              <NumeratorCoefficient i="35">0.00293458</NumeratorCoefficient>
              <NumeratorCoefficient i="36">0.00041425</NumeratorCoefficient>
              <NumeratorCoefficient i="37">-0.00343633</NumeratorCoefficient>
              <NumeratorCoefficient i="38">-0.00200474</NumeratorCoefficient>
              <NumeratorCoefficient i="39">0.00333858</NumeratorCoefficient>
              <NumeratorCoefficient i="40">0.00388706</NumeratorCoefficient>
              <NumeratorCoefficient i="41">-0.00239384</NumeratorCoefficient>
              <NumeratorCoefficient i="42">-0.00574386</NumeratorCoefficient>
              <NumeratorCoefficient i="43">0.00045073</NumeratorCoefficient>
              <NumeratorCoefficient i="44">0.00713658</NumeratorCoefficient>
              <NumeratorCoefficient i="45">0.00248027</NumeratorCoefficient>
              <NumeratorCoefficient i="46">-0.00755632</NumeratorCoefficient>
              <NumeratorCoefficient i="47">-0.00617528</NumeratorCoefficient>
              <NumeratorCoefficient i="48">0.00650048</NumeratorCoefficient>
              <NumeratorCoefficient i="49">0.0101701</NumeratorCoefficient>
              <NumeratorCoefficient i="50">-0.00356448</NumeratorCoefficient>
              <NumeratorCoefficient i="51">-0.01376915</NumeratorCoefficient>
              <NumeratorCoefficient i="52">-0.00146592</NumeratorCoefficient>
              <NumeratorCoefficient i="53">0.01608443</NumeratorCoefficient>
              <NumeratorCoefficient i="54">0.00854254</NumeratorCoefficient>
              <NumeratorCoefficient i="55">-0.01609099</NumeratorCoefficient>
              <NumeratorCoefficient i="56">-0.0173173</NumeratorCoefficient>
              <NumeratorCoefficient i="57">0.01266038</NumeratorCoefficient>
              <NumeratorCoefficient i="58">0.0271523</NumeratorCoefficient>
              <NumeratorCoefficient i="59">-0.00448489</NumeratorCoefficient>
              <NumeratorCoefficient i="60">-0.03718054</NumeratorCoefficient>
              <NumeratorCoefficient i="61">-0.01035464</NumeratorCoefficient>
              <NumeratorCoefficient i="62">0.04641104</NumeratorCoefficient>
              <NumeratorCoefficient i="63">0.03613663</NumeratorCoefficient>
              <NumeratorCoefficient i="64">-0.05386257</NumeratorCoefficient>
              <NumeratorCoefficient i="65">-0.08853483</NumeratorCoefficient>
              <NumeratorCoefficient i="66">0.05870545</NumeratorCoefficient>
              <NumeratorCoefficient i="67">0.31224155</NumeratorCoefficient>
              <NumeratorCoefficient i="68">0.43956161</NumeratorCoefficient>
            </FIR>
            <Decimation>
              <InputSampleRate unit="HERTZ">400.0</InputSampleRate>
              <Factor>2</Factor>
              <Offset>0</Offset>
              <Delay>0.0</Delay>
              <Correction>0.0</Correction>
            </Decimation>
            <StageGain>
              <Value>1.0</Value>
              <Frequency>0.0</Frequency>
            </StageGain>
          </Stage>
        </Response>
      </Channel>
      <Channel code="HNZ" locationCode="">
        <Comment>
          <Value></Value>
        </Comment>
        <Latitude unit="DEGREES">38.26666</Latitude>
        <Longitude unit="DEGREES">-122.65759</Longitude>
        <Elevation>9.0</Elevation>
        <Depth unit="METERS">0.0</Depth>
        <Azimuth unit="DEGREES">0.0</Azimuth>
        <SampleRate unit="SAMPLES/S">200.0</SampleRate>
        <Sensor>
          <Type>None None None K2 Episensor</Type>
          <SerialNumber></SerialNumber>
        </Sensor>
        <Response>
          <InstrumentSensitivity>
            <Value>426212.0</Value>
            <Frequency>1.0</Frequency>
            <InputUnits>
              <Name>M/S**2</Name>
              <Description>Acceleration in Meters Per Second Per Second</Description>
            </InputUnits>
            <OutputUnits>
              <Name>COUNTS</Name>
              <Description>Digital Counts</Description>
            </OutputUnits>
          </InstrumentSensitivity>
          <Stage number="1">
            <PolesZeros>
              <InputUnits>
                <Name>M/S**2</Name>
                <Description>Acceleration in Meters Per Second Per Second</Description>
              </InputUnits>
              <OutputUnits>
                <Name>V</Name>
                <Description>Volts</Description>
              </OutputUnits>
              <PzTransferFunctionType>LAPLACE (RADIANS/SECOND)</PzTransferFunctionType>
              <NormalizationFactor>24595687904428.0</NormalizationFactor>
              <NormalizationFrequency unit="HERTZ">1.0</NormalizationFrequency>
              <Pole number="0">
                <Real>-981.002048967782</Real>
                <Imaginary>1008.9979979</Imaginary>
              </Pole>
              <Pole number="1">
                <Real>-981.002048967782</Real>
                <Imaginary>-1008.9979979</Imaginary>
              </Pole>
              <Pole number="2">
                <Real>-3289.99260017306</Real>
                <Imaginary>1263.01965667825</Imaginary>
              </Pole>
              <Pole number="3">
                <Real>-3289.99260017306</Real>
                <Imaginary>-1263.01965667825</Imaginary>
              </Pole>
            </PolesZeros>
            <StageGain>
              <Value>0.127</Value>
              <Frequency>1.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="2">
            <Coefficients>
              <InputUnits>
                <Name>V</Name>
                <Description>Volts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <CfTransferFunctionType>DIGITAL</CfTransferFunctionType>
            </Coefficients>
            <Decimation>
              <InputSampleRate unit="HERTZ">2000.0</InputSampleRate>
              <Factor>1</Factor>
              <Offset>0</Offset>
              <Delay>0.0</Delay>
              <Correction>0.0</Correction>
            </Decimation>
            <StageGain>
              <Value>3356000.0</Value>
              <Frequency>1.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="3">
            <FIR name="FIR_K2_A_200">
              <InputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <Symmetry>ODD</Symmetry>
              <NumeratorCoefficient i="0">1.2e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="1">-6e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="2">-7.27e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="3">-3.207e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="4">-9.632e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="5">-0.00022495</NumeratorCoefficient>
              <NumeratorCoefficient i="6">-0.00042784</NumeratorCoefficient>
              <NumeratorCoefficient i="7">-0.00066984</NumeratorCoefficient>
              <NumeratorCoefficient i="8">-0.00084126</NumeratorCoefficient>
              <NumeratorCoefficient i="9">-0.00074971</NumeratorCoefficient>
              <NumeratorCoefficient i="10">-0.0001651</NumeratorCoefficient>
              <NumeratorCoefficient i="11">0.0010699</NumeratorCoefficient>
              <NumeratorCoefficient i="12">0.00288117</NumeratorCoefficient>
              <NumeratorCoefficient i="13">0.00481701</NumeratorCoefficient>
              <NumeratorCoefficient i="14">0.00601399</NumeratorCoefficient>
              <NumeratorCoefficient i="15">0.00536406</NumeratorCoefficient>
              <NumeratorCoefficient i="16">0.00191724</NumeratorCoefficient>
              <NumeratorCoefficient i="17">-0.0045563</NumeratorCoefficient>
              <NumeratorCoefficient i="18">-0.0130409</NumeratorCoefficient>
              <NumeratorCoefficient i="19">-0.0210427</NumeratorCoefficient>
              <NumeratorCoefficient i="20">-0.0248785</NumeratorCoefficient>
              <NumeratorCoefficient i="21">-0.02055144</NumeratorCoefficient>
              <NumeratorCoefficient i="22">-0.00504291</NumeratorCoefficient>
              <NumeratorCoefficient i="23">0.02237165</NumeratorCoefficient>
              <NumeratorCoefficient i="24">0.05928445</NumeratorCoefficient>
              <NumeratorCoefficient i="25">0.10020459</NumeratorCoefficient>
              <NumeratorCoefficient i="26">0.13763285</NumeratorCoefficient>
              <NumeratorCoefficient i="27">0.16392577</NumeratorCoefficient>
              <NumeratorCoefficient i="28">0.17339122</NumeratorCoefficient>
            </FIR>
            <Decimation>
              <InputSampleRate unit="HERTZ">2000.0</InputSampleRate>
              <Factor>5</Factor>
              <Offset>0</Offset>
              <Delay>0.0</Delay>
              <Correction>0.0</Correction>
            </Decimation>
            <StageGain>
              <Value>1.0</Value>
              <Frequency>0.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="4">
            <FIR name="FIR_K2_B_ACAUSAL">
              <InputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <Symmetry>ODD</Symmetry>
              <NumeratorCoefficient i="0">6e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="1">1.55e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="2">-2.26e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="3">-1.681e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="4">-3.362e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="5">-2.73e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="6">1.156e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="7">4.172e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="8">9.78e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="9">-5.686e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="10">-5.186e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="11">5.221e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="12">0.00010896</NumeratorCoefficient>
              <NumeratorCoefficient i="13">-1.156e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="14">-0.00016463</NumeratorCoefficient>
              <NumeratorCoefficient i="15">-7.641e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="16">0.00019097</NumeratorCoefficient>
              <NumeratorCoefficient i="17">0.00021076</NumeratorCoefficient>
              <NumeratorCoefficient i="18">-0.00015306</NumeratorCoefficient>
              <NumeratorCoefficient i="19">-0.00036979</NumeratorCoefficient>
              <NumeratorCoefficient i="20">1.884e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="21">0.00050938</NumeratorCoefficient>
              <NumeratorCoefficient i="22">0.00022852</NumeratorCoefficient>
              <NumeratorCoefficient i="23">-0.00056541</NumeratorCoefficient>
              <NumeratorCoefficient i="24">-0.00057662</NumeratorCoefficient>
              <NumeratorCoefficient i="25">0.00046456</NumeratorCoefficient>
              <NumeratorCoefficient i="26">0.00097203</NumeratorCoefficient>
              <NumeratorCoefficient i="27">-0.00014412</NumeratorCoefficient>
              <NumeratorCoefficient i="28">-0.00131798</NumeratorCoefficient>
              <NumeratorCoefficient i="29">-0.00042439</NumeratorCoefficient>
              <NumeratorCoefficient i="30">0.00148249</NumeratorCoefficient>
              <NumeratorCoefficient i="31">0.00121105</NumeratorCoefficient>
              <NumeratorCoefficient i="32">-0.0013206</NumeratorCoefficient>
              <NumeratorCoefficient i="33">-0.00210965</NumeratorCoefficient>
              <NumeratorCoefficient i="34">0.00070846</NumeratorCoefficient>
              <NumeratorCoefficient i="35">0.00293458</NumeratorCoefficient>
              <NumeratorCoefficient i="36">0.00041425</NumeratorCoefficient>
              <NumeratorCoefficient i="37">-0.00343633</NumeratorCoefficient>
              <NumeratorCoefficient i="38">-0.00200474</NumeratorCoefficient>
              <NumeratorCoefficient i="39">0.00333858</NumeratorCoefficient>
              <NumeratorCoefficient i="40">0.00388706</NumeratorCoefficient>
              <NumeratorCoefficient i="41">-0.00239384</NumeratorCoefficient>
              <NumeratorCoefficient i="42">-0.00574386</NumeratorCoefficient>
              <NumeratorCoefficient i="43">0.00045073</NumeratorCoefficient>
              <NumeratorCoefficient i="44">0.00713658</NumeratorCoefficient>
              <NumeratorCoefficient i="45">0.00248027</NumeratorCoefficient>
              <NumeratorCoefficient i="46">-0.00755632</NumeratorCoefficient>
              <NumeratorCoefficient i="47">-0.00617528</NumeratorCoefficient>
              <NumeratorCoefficient i="48">0.00650048</NumeratorCoefficient>
              <NumeratorCoefficient i="49">0.0101701</NumeratorCoefficient>
              <NumeratorCoefficient i="50">-0.00356448</NumeratorCoefficient>
              <NumeratorCoefficient i="51">-0.01376915</NumeratorCoefficient>
              <NumeratorCoefficient i="52">-0.00146592</NumeratorCoefficient>
              <NumeratorCoefficient i="53">0.01608443</NumeratorCoefficient>
              <NumeratorCoefficient i="54">0.00854254</NumeratorCoefficient>
              <NumeratorCoefficient i="55">-0.01609099</NumeratorCoefficient>
              <NumeratorCoefficient i="56">-0.0173173</NumeratorCoefficient>
              <NumeratorCoefficient i="57">0.01266038</NumeratorCoefficient>
              <NumeratorCoefficient i="58">0.0271523</NumeratorCoefficient>
              <NumeratorCoefficient i="59">-0.00448489</NumeratorCoefficient>
              <NumeratorCoefficient i="60">-0.03718054</NumeratorCoefficient>
              <NumeratorCoefficient i="61">-0.01035464</NumeratorCoefficient>
              <NumeratorCoefficient i="62">0.04641104</NumeratorCoefficient>
              <NumeratorCoefficient i="63">0.03613663</NumeratorCoefficient>
              <NumeratorCoefficient i="64">-0.05386257</NumeratorCoefficient>
              <NumeratorCoefficient i="65">-0.08853483</NumeratorCoefficient>
              <NumeratorCoefficient i="66">0.05870545</NumeratorCoefficient>
              <NumeratorCoefficient i="67">0.31224155</NumeratorCoefficient>
              <NumeratorCoefficient i="68">0.43956161</NumeratorCoefficient>
            </FIR>
            <Decimation>
              <InputSampleRate unit="HERTZ">400.0</InputSampleRate>
              <Factor>2</Factor>
              <Offset>0</Offset>
              <Delay>0.0</Delay>
              <Correction>0.0</Correction>
            </Decimation>
            <StageGain>
              <Value>1.0</Value>
              <Frequency>0.0</Frequency>
            </StageGain>
          </Stage>
        </Response>
      </Channel>
      <Channel code="HNN" locationCode="">
        <Comment>
          <Value></Value>
        </Comment>
        <Latitude unit="DEGREES">38.26666</Latitude>
        <Longitude unit="DEGREES">-122.65759</Longitude>
        <Elevation>9.0</Elevation>
        <Depth unit="METERS">0.0</Depth>
        <Azimuth unit="DEGREES">0.0</Azimuth>
        <SampleRate unit="SAMPLES/S">200.0</SampleRate>
        <Sensor>
          <Type>None None None K2 Episensor</Type>
          <SerialNumber></SerialNumber>
        </Sensor>
        <Response>
          <InstrumentSensitivity>
            <Value>426212.0</Value>
            <Frequency>1.0</Frequency>
            <InputUnits>
              <Name>M/S**2</Name>
              <Description>Acceleration in Meters Per Second Per Second</Description>
            </InputUnits>
            <OutputUnits>
              <Name>COUNTS</Name>
              <Description>Digital Counts</Description>
            </OutputUnits>
          </InstrumentSensitivity>
          <Stage number="1">
            <PolesZeros>
              <InputUnits>
                <Name>M/S**2</Name>
                <Description>Acceleration in Meters Per Second Per Second</Description>
              </InputUnits>
              <OutputUnits>
                <Name>V</Name>
                <Description>Volts</Description>
              </OutputUnits>
              <PzTransferFunctionType>LAPLACE (RADIANS/SECOND)</PzTransferFunctionType>
              <NormalizationFactor>24595687904428.0</NormalizationFactor>
              <NormalizationFrequency unit="HERTZ">1.0</NormalizationFrequency>
              <Pole number="0">
                <Real>-981.002048967782</Real>
                <Imaginary>1008.9979979</Imaginary>
              </Pole>
              <Pole number="1">
                <Real>-981.002048967782</Real>
                <Imaginary>-1008.9979979</Imaginary>
              </Pole>
              <Pole number="2">
                <Real>-3289.99260017306</Real>
                <Imaginary>1263.01965667825</Imaginary>
              </Pole>
              <Pole number="3">
                <Real>-3289.99260017306</Real>
                <Imaginary>-1263.01965667825</Imaginary>
              </Pole>
            </PolesZeros>
            <StageGain>
              <Value>0.127</Value>
              <Frequency>1.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="2">
            <Coefficients>
              <InputUnits>
                <Name>V</Name>
                <Description>Volts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <CfTransferFunctionType>DIGITAL</CfTransferFunctionType>
            </Coefficients>
            <Decimation>
              <InputSampleRate unit="HERTZ">2000.0</InputSampleRate>
              <Factor>1</Factor>
              <Offset>0</Offset>
              <Delay>0.0</Delay>
              <Correction>0.0</Correction>
            </Decimation>
            <StageGain>
              <Value>3356000.0</Value>
              <Frequency>1.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="3">
            <FIR name="FIR_K2_A_200">
              <InputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <Symmetry>ODD</Symmetry>
              <NumeratorCoefficient i="0">1.2e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="1">-6e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="2">-7.27e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="3">-3.207e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="4">-9.632e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="5">-0.00022495</NumeratorCoefficient>
              <NumeratorCoefficient i="6">-0.00042784</NumeratorCoefficient>
              <NumeratorCoefficient i="7">-0.00066984</NumeratorCoefficient>
              <NumeratorCoefficient i="8">-0.00084126</NumeratorCoefficient>
              <NumeratorCoefficient i="9">-0.00074971</NumeratorCoefficient>
              <NumeratorCoefficient i="10">-0.0001651</NumeratorCoefficient>
              <NumeratorCoefficient i="11">0.0010699</NumeratorCoefficient>
              <NumeratorCoefficient i="12">0.00288117</NumeratorCoefficient>
              <NumeratorCoefficient i="13">0.00481701</NumeratorCoefficient>
              <NumeratorCoefficient i="14">0.00601399</NumeratorCoefficient>
              <NumeratorCoefficient i="15">0.00536406</NumeratorCoefficient>
              <NumeratorCoefficient i="16">0.00191724</NumeratorCoefficient>
              <NumeratorCoefficient i="17">-0.0045563</NumeratorCoefficient>
              <NumeratorCoefficient i="18">-0.0130409</NumeratorCoefficient>
              <NumeratorCoefficient i="19">-0.0210427</NumeratorCoefficient>
              <NumeratorCoefficient i="20">-0.0248785</NumeratorCoefficient>
              <NumeratorCoefficient i="21">-0.02055144</NumeratorCoefficient>
              <NumeratorCoefficient i="22">-0.00504291</NumeratorCoefficient>
              <NumeratorCoefficient i="23">0.02237165</NumeratorCoefficient>
              <NumeratorCoefficient i="24">0.05928445</NumeratorCoefficient>
              <NumeratorCoefficient i="25">0.10020459</NumeratorCoefficient>
              <NumeratorCoefficient i="26">0.13763285</NumeratorCoefficient>
              <NumeratorCoefficient i="27">0.16392577</NumeratorCoefficient>
              <NumeratorCoefficient i="28">0.17339122</NumeratorCoefficient>
            </FIR>
            <Decimation>
              <InputSampleRate unit="HERTZ">2000.0</InputSampleRate>
              <Factor>5</Factor>
              <Offset>0</Offset>
              <Delay>0.0</Delay>
              <Correction>0.0</Correction>
            </Decimation>
            <StageGain>
              <Value>1.0</Value>
              <Frequency>0.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="4">
            <FIR name="FIR_K2_B_ACAUSAL">
              <InputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <Symmetry>ODD</Symmetry>
              <NumeratorCoefficient i="0">6e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="1">1.55e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="2">-2.26e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="3">-1.681e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="4">-3.362e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="5">-2.73e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="6">1.156e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="7">4.172e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="8">9.78e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="9">-5.686e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="10">-5.186e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="11">5.221e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="12">0.00010896</NumeratorCoefficient>
              <NumeratorCoefficient i="13">-1.156e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="14">-0.00016463</NumeratorCoefficient>
              <NumeratorCoefficient i="15">-7.641e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="16">0.00019097</NumeratorCoefficient>
              <NumeratorCoefficient i="17">0.00021076</NumeratorCoefficient>
              <NumeratorCoefficient i="18">-0.00015306</NumeratorCoefficient>
              <NumeratorCoefficient i="19">-0.00036979</NumeratorCoefficient>
              <NumeratorCoefficient i="20">1.884e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="21">0.00050938</NumeratorCoefficient>
              <NumeratorCoefficient i="22">0.00022852</NumeratorCoefficient>
              <NumeratorCoefficient i="23">-0.00056541</NumeratorCoefficient>
              <NumeratorCoefficient i="24">-0.00057662</NumeratorCoefficient>
              <NumeratorCoefficient i="25">0.00046456</NumeratorCoefficient>
              <NumeratorCoefficient i="26">0.00097203</NumeratorCoefficient>
              <NumeratorCoefficient i="27">-0.00014412</NumeratorCoefficient>
              <NumeratorCoefficient i="28">-0.00131798</NumeratorCoefficient>
              <NumeratorCoefficient i="29">-0.00042439</NumeratorCoefficient>
              <NumeratorCoefficient i="30">0.00148249</NumeratorCoefficient>
              <NumeratorCoefficient i="31">0.00121105</NumeratorCoefficient>
              <NumeratorCoefficient i="32">-0.0013206</NumeratorCoefficient>
              <NumeratorCoefficient i="33">-0.00210965</NumeratorCoefficient>
              <NumeratorCoefficient i="34">0.00070846</NumeratorCoefficient>
              <NumeratorCoefficient i="35">0.00293458</NumeratorCoefficient>
              <NumeratorCoefficient i="36">0.00041425</NumeratorCoefficient>
              <NumeratorCoefficient i="37">-0.00343633</NumeratorCoefficient>
              <NumeratorCoefficient i="38">-0.00200474</NumeratorCoefficient>
              <NumeratorCoefficient i="39">0.00333858</NumeratorCoefficient>
              <NumeratorCoefficient i="40">0.00388706</NumeratorCoefficient>
              <NumeratorCoefficient i="41">-0.00239384</NumeratorCoefficient>
              <NumeratorCoefficient i="42">-0.00574386</NumeratorCoefficient>
              <NumeratorCoefficient i="43">0.00045073</NumeratorCoefficient>
              <NumeratorCoefficient i="44">0.00713658</NumeratorCoefficient>
              <NumeratorCoefficient i="45">0.00248027</NumeratorCoefficient>
              <NumeratorCoefficient i="46">-0.00755632</NumeratorCoefficient>
              <NumeratorCoefficient i="47">-0.00617528</NumeratorCoefficient>
              <NumeratorCoefficient i="48">0.00650048</NumeratorCoefficient>
              <NumeratorCoefficient i="49">0.0101701</NumeratorCoefficient>
              <NumeratorCoefficient i="50">-0.00356448</NumeratorCoefficient>
              <NumeratorCoefficient i="51">-0.01376915</NumeratorCoefficient>
              <NumeratorCoefficient i="52">-0.00146592</NumeratorCoefficient>
              <NumeratorCoefficient i="53">0.01608443</NumeratorCoefficient>
              <NumeratorCoefficient i="54">0.00854254</NumeratorCoefficient>
              <NumeratorCoefficient i="55">-0.01609099</NumeratorCoefficient>
              <NumeratorCoefficient i="56">-0.0173173</NumeratorCoefficient>
              <NumeratorCoefficient i="57">0.01266038</NumeratorCoefficient>
              <NumeratorCoefficient i="58">0.0271523</NumeratorCoefficient>
              <NumeratorCoefficient i="59">-0.00448489</NumeratorCoefficient>
              <NumeratorCoefficient i="60">-0.03718054</NumeratorCoefficient>
              <NumeratorCoefficient i="61">-0.01035464</NumeratorCoefficient>
              <NumeratorCoefficient i="62">0.04641104</NumeratorCoefficient>
              <NumeratorCoefficient i="63">0.03613663</NumeratorCoefficient>
              <NumeratorCoefficient i="64">-0.05386257</NumeratorCoefficient>
              <NumeratorCoefficient i="65">-0.08853483</NumeratorCoefficient>
              <NumeratorCoefficient i="66">0.05870545</NumeratorCoefficient>
              <NumeratorCoefficient i="67">0.31224155</NumeratorCoefficient>
              <NumeratorCoefficient i="68">0.43956161</NumeratorCoefficient>
            </FIR>
            <Decimation>
              <InputSampleRate unit="HERTZ">400.0</InputSampleRate>
              <Factor>2</Factor>
              <Offset>0</Offset>
              <Delay>0.0</Delay>
              <Correction>0.0</Correction>
            </Decimation>
            <StageGain>
              <Value>1.0</Value>
              <Frequency>0.0</Frequency>
            </StageGain>
          </Stage>
        </Response>
      </Channel>
    </Station>
    <Station code="1743">
      <Description>{"standard": {"instrument_period": NaN, "instrument_damping": NaN, "process_time": "", "process_level": "corrected physical units", "structure_type": "", "corner_frequency": NaN, "source_file": "NP.1743..HNE__20140824T102014Z__20140824T102744Z.mseed", "source_format": "fdsn"}, "format_specific": {}}</Description>
      <Latitude unit="DEGREES">38.26666</Latitude>
      <Longitude unit="DEGREES">-122.65759</Longitude>
      <Elevation>9.0</Elevation>
      <Site>
        <Name>CA:Petaluma;FS 2</Name>
      </Site>
      <CreationDate>1970-01-01T00:00:00.000000Z</CreationDate>
      <TotalNumberChannels>3</TotalNumberChannels>
      <Channel code="HNE" locationCode="">
        <Comment>
          <Value></Value>
        </Comment>
        <Latitude unit="DEGREES">38.26666</Latitude>
        <Longitude unit="DEGREES">-122.65759</Longitude>
        <Elevation>9.0</Elevation>
        <Depth unit="METERS">0.0</Depth>
        <Azimuth unit="DEGREES">90.0</Azimuth>
        <SampleRate unit="SAMPLES/S">200.0</SampleRate>
        <CalibrationUnits>
          <Name>cm/s/s</Name>
        </CalibrationUnits>
        <Sensor>
          <Type>None None None K2 Episensor None None None</Type>
          <SerialNumber></SerialNumber>
        </Sensor>
        <Response>
          <InstrumentSensitivity>
            <Value>426212.0</Value>
            <Frequency>1.0</Frequency>
            <InputUnits>
              <Name>M/S**2</Name>
              <Description>Acceleration in Meters Per Second Per Second</Description>
            </InputUnits>
            <OutputUnits>
              <Name>COUNTS</Name>
              <Description>Digital Counts</Description>
            </OutputUnits>
          </InstrumentSensitivity>
          <Stage number="1">
            <PolesZeros>
              <InputUnits>
                <Name>M/S**2</Name>
                <Description>Acceleration in Meters Per Second Per Second</Description>
              </InputUnits>
              <OutputUnits>
                <Name>V</Name>
                <Description>Volts</Description>
              </OutputUnits>
              <PzTransferFunctionType>LAPLACE (RADIANS/SECOND)</PzTransferFunctionType>
              <NormalizationFactor>24595687904428.0</NormalizationFactor>
              <NormalizationFrequency unit="HERTZ">1.0</NormalizationFrequency>
              <Pole number="0">
                <Real>-981.002048967782</Real>
                <Imaginary>1008.9979979</Imaginary>
              </Pole>
              <Pole number="1">
                <Real>-981.002048967782</Real>
                <Imaginary>-1008.9979979</Imaginary>
              </Pole>
              <Pole number="2">
                <Real>-3289.99260017306</Real>
                <Imaginary>1263.01965667825</Imaginary>
              </Pole>
              <Pole number="3">
                <Real>-3289.99260017306</Real>
                <Imaginary>-1263.01965667825</Imaginary>
              </Pole>
            </PolesZeros>
            <StageGain>
              <Value>0.127</Value>
              <Frequency>1.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="2">
            <Coefficients>
              <InputUnits>
                <Name>V</Name>
                <Description>Volts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <CfTransferFunctionType>DIGITAL</CfTransferFunctionType>
            </Coefficients>
            <Decimation>
              <InputSampleRate unit="HERTZ">2000.0</InputSampleRate>
              <Factor>1</Factor>
              <Offset>0</Offset>
              <Delay>0.0</Delay>
              <Correction>0.0</Correction>
            </Decimation>
            <StageGain>
              <Value>3356000.0</Value>
              <Frequency>1.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="3">
            <FIR name="FIR_K2_A_200">
              <InputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <Symmetry>ODD</Symmetry>
              <NumeratorCoefficient i="0">1.2e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="1">-6e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="2">-7.27e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="3">-3.207e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="4">-9.632e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="5">-0.00022495</NumeratorCoefficient>
              <NumeratorCoefficient i="6">-0.00042784</NumeratorCoefficient>
              <NumeratorCoefficient i="7">-0.00066984</NumeratorCoefficient>
              <NumeratorCoefficient i="8">-0.00084126</NumeratorCoefficient>
              <NumeratorCoefficient i="9">-0.00074971</NumeratorCoefficient>
              <NumeratorCoefficient i="10">-0.0001651</NumeratorCoefficient>
              <NumeratorCoefficient i="11">0.0010699</NumeratorCoefficient>
              <NumeratorCoefficient i="12">0.00288117</NumeratorCoefficient>
              <NumeratorCoefficient i="13">0.00481701</NumeratorCoefficient>
              <NumeratorCoefficient i="14">0.00601399</NumeratorCoefficient>
              <NumeratorCoefficient i="15">0.00536406</NumeratorCoefficient>
              <NumeratorCoefficient i="16">0.00191724</NumeratorCoefficient>
              <NumeratorCoefficient i="17">-0.0045563</NumeratorCoefficient>
              <NumeratorCoefficient i="18">-0.0130409</NumeratorCoefficient>
              <NumeratorCoefficient i="19">-0.0210427</NumeratorCoefficient>
              <NumeratorCoefficient i="20">-0.0248785</NumeratorCoefficient>
              <NumeratorCoefficient i="21">-0.02055144</NumeratorCoefficient>
              <NumeratorCoefficient i="22">-0.00504291</NumeratorCoefficient>
              <NumeratorCoefficient i="23">0.02237165</NumeratorCoefficient>
              <NumeratorCoefficient i="24">0.05928445</NumeratorCoefficient>
              <NumeratorCoefficient i="25">0.10020459</NumeratorCoefficient>
              <NumeratorCoefficient i="26">0.13763285</NumeratorCoefficient>
              <NumeratorCoefficient i="27">0.16392577</NumeratorCoefficient>
              <NumeratorCoefficient i="28">0.17339122</NumeratorCoefficient>
            </FIR>
            <Decimation>
              <InputSampleRate unit="HERTZ">2000.0</InputSampleRate>
              <Factor>5</Factor>
              <Offset>0</Offset>
              <Delay>0.0</Delay>
              <Correction>0.0</Correction>
            </Decimation>
            <StageGain>
              <Value>1.0</Value>
              <Frequency>0.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="4">
            <FIR name="FIR_K2_B_ACAUSAL">
              <InputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <Symmetry>ODD</Symmetry>
              <NumeratorCoefficient i="0">6e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="1">1.55e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="2">-2.26e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="3">-1.681e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="4">-3.362e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="5">-2.73e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="6">1.156e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="7">4.172e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="8">9.78e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="9">-5.686e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="10">-5.186e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="11">5.221e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="12">0.00010896</NumeratorCoefficient>
              <NumeratorCoefficient i="13">-1.156e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="14">-0.00016463</NumeratorCoefficient>
              <NumeratorCoefficient i="15">-7.641e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="16">0.00019097</NumeratorCoefficient>
              <NumeratorCoefficient i="17">0.00021076</NumeratorCoefficient>
              <NumeratorCoefficient i="18">-0.00015306</NumeratorCoefficient>
              <NumeratorCoefficient i="19">-0.00036979</NumeratorCoefficient>
              <NumeratorCoefficient i="20">1.884e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="21">0.00050938</NumeratorCoefficient>
              <NumeratorCoefficient i="22">0.00022852</NumeratorCoefficient>
              <NumeratorCoefficient i="23">-0.00056541</NumeratorCoefficient>
              <NumeratorCoefficient i="24">-0.00057662</NumeratorCoefficient>
              <NumeratorCoefficient i="25">0.00046456</NumeratorCoefficient>
              <NumeratorCoefficient i="26">0.00097203</NumeratorCoefficient>
              <NumeratorCoefficient i="27">-0.00014412</NumeratorCoefficient>
              <NumeratorCoefficient i="28">-0.00131798</NumeratorCoefficient>
              <NumeratorCoefficient i="29">-0.00042439</NumeratorCoefficient>
              <NumeratorCoefficient i="30">0.00148249</NumeratorCoefficient>
              <NumeratorCoefficient i="31">0.00121105</NumeratorCoefficient>
              <NumeratorCoefficient i="32">-0.0013206</NumeratorCoefficient>
              <NumeratorCoefficient i="33">-0.00210965</NumeratorCoefficient>
              <NumeratorCoefficient i="34">0.00070846</NumeratorCoefficient>
              <NumeratorCoefficient i="35">0.00293458</NumeratorCoefficient>
              <NumeratorCoefficient i="36">0.00041425</NumeratorCoefficient>
              <NumeratorCoefficient i="37">-0.00343633</NumeratorCoefficient>
              <NumeratorCoefficient i="38">-0.00200474</NumeratorCoefficient>
              <NumeratorCoefficient i="39">0.00333858</NumeratorCoefficient>
              <NumeratorCoefficient i="40">0.00388706</NumeratorCoefficient>
              <NumeratorCoefficient i="41">-0.00239384</NumeratorCoefficient>
              <NumeratorCoefficient i="42">-0.00574386</NumeratorCoefficient>
              <NumeratorCoefficient i="43">0.00045073</NumeratorCoefficient>
              <NumeratorCoefficient i="44">0.00713658</NumeratorCoefficient>
              <NumeratorCoefficient i="45">0.00248027</NumeratorCoefficient>
              <NumeratorCoefficient i="46">-0.00755632</NumeratorCoefficient>
              <NumeratorCoefficient i="47">-0.00617528</NumeratorCoefficient>
              <NumeratorCoefficient i="48">0.00650048</NumeratorCoefficient>
              <NumeratorCoefficient i="49">0.0101701</NumeratorCoefficient>
              <NumeratorCoefficient i="50">-0.00356448</NumeratorCoefficient>
              <NumeratorCoefficient i="51">-0.01376915</NumeratorCoefficient>
              <NumeratorCoefficient i="52">-0.00146592</NumeratorCoefficient>
              <NumeratorCoefficient i="53">0.01608443</NumeratorCoefficient>
              <NumeratorCoefficient i="54">0.00854254</NumeratorCoefficient>
              <NumeratorCoefficient i="55">-0.01609099</NumeratorCoefficient>
              <NumeratorCoefficient i="56">-0.0173173</NumeratorCoefficient>
              <NumeratorCoefficient i="57">0.01266038</NumeratorCoefficient>
              <NumeratorCoefficient i="58">0.0271523</NumeratorCoefficient>
              <NumeratorCoefficient i="59">-0.00448489</NumeratorCoefficient>
              <NumeratorCoefficient i="60">-0.03718054</NumeratorCoefficient>
              <NumeratorCoefficient i="61">-0.01035464</NumeratorCoefficient>
              <NumeratorCoefficient i="62">0.04641104</NumeratorCoefficient>
              <NumeratorCoefficient i="63">0.03613663</NumeratorCoefficient>
              <NumeratorCoefficient i="64">-0.05386257</NumeratorCoefficient>
              <NumeratorCoefficient i="65">-0.08853483</NumeratorCoefficient>
              <NumeratorCoefficient i="66">0.05870545</NumeratorCoefficient>
              <NumeratorCoefficient i="67">0.31224155</NumeratorCoefficient>
              <NumeratorCoefficient i="68">0.43956161</NumeratorCoefficient>
            </FIR>
            <Decimation>
              <InputSampleRate unit="HERTZ">400.0</InputSampleRate>
              <Factor>2</Factor>
              <Offset>0</Offset>
              <Delay>0.0</Delay>
              <Correction>0.0</Correction>
            </Decimation>
            <StageGain>
              <Value>1.0</Value>
              <Frequency>0.0</Frequency>
            </StageGain>
          </Stage>
        </Response>
      </Channel>
      <Channel code="HNN" locationCode="">
        <Comment>
          <Value></Value>
        </Comment>
        <Latitude unit="DEGREES">38.26666</Latitude>
        <Longitude unit="DEGREES">-122.65759</Longitude>
        <Elevation>9.0</Elevation>
        <Depth unit="METERS">0.0</Depth>
        <Azimuth unit="DEGREES">0.0</Azimuth>
        <SampleRate unit="SAMPLES/S">200.0</SampleRate>
        <CalibrationUnits>
          <Name>cm/s/s</Name>
        </CalibrationUnits>
        <Sensor>
          <Type>None None None K2 Episensor None None None</Type>
          <SerialNumber></SerialNumber>
        </Sensor>
        <Response>
          <InstrumentSensitivity>
            <Value>426212.0</Value>
            <Frequency>1.0</Frequency>
            <InputUnits>
              <Name>M/S**2</Name>
              <Description>Acceleration in Meters Per Second Per Second</Description>
            </InputUnits>
            <OutputUnits>
              <Name>COUNTS</Name>
              <Description>Digital Counts</Description>
            </OutputUnits>
          </InstrumentSensitivity>
          <Stage number="1">
            <PolesZeros>
              <InputUnits>
                <Name>M/S**2</Name>
                <Description>Acceleration in Meters Per Second Per Second</Description>
              </InputUnits>
              <OutputUnits>
                <Name>V</Name>
                <Description>Volts</Description>
              </OutputUnits>
              <PzTransferFunctionType>LAPLACE (RADIANS/SECOND)</PzTransferFunctionType>
              <NormalizationFactor>24595687904428.0</NormalizationFactor>
              <NormalizationFrequency unit="HERTZ">1.0</NormalizationFrequency>
              <Pole number="0">
                <Real>-981.002048967782</Real>
                <Imaginary>1008.9979979</Imaginary>
              </Pole>
              <Pole number="1">
                <Real>-981.002048967782</Real>
                <Imaginary>-1008.9979979</Imaginary>
              </Pole>
              <Pole number="2">
                <Real>-3289.99260017306</Real>
                <Imaginary>1263.01965667825</Imaginary>
              </Pole>
              <Pole number="3">
                <Real>-3289.99260017306</Real>
                <Imaginary>-1263.01965667825</Imaginary>
              </Pole>
            </PolesZeros>
            <StageGain>
              <Value>0.127</Value>
              <Frequency>1.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="2">
            <Coefficients>
              <InputUnits>
                <Name>V</Name>
                <Description>Volts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <CfTransferFunctionType>DIGITAL</CfTransferFunctionType>
            </Coefficients>
            <Decimation>
              <InputSampleRate unit="HERTZ">2000.0</InputSampleRate>
              <Factor>1</Factor>
              <Offset>0</Offset>
              <Delay>0.0</Delay>
              <Correction>0.0</Correction>
            </Decimation>
            <StageGain>
              <Value>3356000.0</Value>
              <Frequency>1.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="3">
            <FIR name="FIR_K2_A_200">
              <InputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <Symmetry>ODD</Symmetry>
              <NumeratorCoefficient i="0">1.2e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="1">-6e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="2">-7.27e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="3">-3.207e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="4">-9.632e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="5">-0.00022495</NumeratorCoefficient>
              <NumeratorCoefficient i="6">-0.00042784</NumeratorCoefficient>
              <NumeratorCoefficient i="7">-0.00066984</NumeratorCoefficient>
              <NumeratorCoefficient i="8">-0.00084126</NumeratorCoefficient>
              <NumeratorCoefficient i="9">-0.00074971</NumeratorCoefficient>
              <NumeratorCoefficient i="10">-0.0001651</NumeratorCoefficient>
              <NumeratorCoefficient i="11">0.0010699</NumeratorCoefficient>
              <NumeratorCoefficient i="12">0.00288117</NumeratorCoefficient>
              <NumeratorCoefficient i="13">0.00481701</NumeratorCoefficient>
              <NumeratorCoefficient i="14">0.00601399</NumeratorCoefficient>
              <NumeratorCoefficient i="15">0.00536406</NumeratorCoefficient>
              <NumeratorCoefficient i="16">0.00191724</NumeratorCoefficient>
              <NumeratorCoefficient i="17">-0.0045563</NumeratorCoefficient>
              <NumeratorCoefficient i="18">-0.0130409</NumeratorCoefficient>
              <NumeratorCoefficient i="19">-0.0210427</NumeratorCoefficient>
              <NumeratorCoefficient i="20">-0.0248785</NumeratorCoefficient>
              <NumeratorCoefficient i="21">-0.02055144</NumeratorCoefficient>
              <NumeratorCoefficient i="22">-0.00504291</NumeratorCoefficient>
              <NumeratorCoefficient i="23">0.02237165</NumeratorCoefficient>
              <NumeratorCoefficient i="24">0.05928445</NumeratorCoefficient>
              <NumeratorCoefficient i="25">0.10020459</NumeratorCoefficient>
              <NumeratorCoefficient i="26">0.13763285</NumeratorCoefficient>
              <NumeratorCoefficient i="27">0.16392577</NumeratorCoefficient>
              <NumeratorCoefficient i="28">0.17339122</NumeratorCoefficient>
            </FIR>
            <Decimation>
              <InputSampleRate unit="HERTZ">2000.0</InputSampleRate>
              <Factor>5</Factor>
              <Offset>0</Offset>
              <Delay>0.0</Delay>
              <Correction>0.0</Correction>
            </Decimation>
            <StageGain>
              <Value>1.0</Value>
              <Frequency>0.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="4">
            <FIR name="FIR_K2_B_ACAUSAL">
              <InputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <Symmetry>ODD</Symmetry>
              <NumeratorCoefficient i="0">6e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="1">1.55e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="2">-2.26e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="3">-1.681e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="4">-3.362e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="5">-2.73e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="6">1.156e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="7">4.172e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="8">9.78e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="9">-5.686e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="10">-5.186e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="11">5.221e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="12">0.00010896</NumeratorCoefficient>
              <NumeratorCoefficient i="13">-1.156e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="14">-0.00016463</NumeratorCoefficient>
              <NumeratorCoefficient i="15">-7.641e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="16">0.00019097</NumeratorCoefficient>
              <NumeratorCoefficient i="17">0.00021076</NumeratorCoefficient>
              <NumeratorCoefficient i="18">-0.00015306</NumeratorCoefficient>
              <NumeratorCoefficient i="19">-0.00036979</NumeratorCoefficient>
              <NumeratorCoefficient i="20">1.884e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="21">0.00050938</NumeratorCoefficient>
              <NumeratorCoefficient i="22">0.00022852</NumeratorCoefficient>
              <NumeratorCoefficient i="23">-0.00056541</NumeratorCoefficient>
              <NumeratorCoefficient i="24">-0.00057662</NumeratorCoefficient>
              <NumeratorCoefficient i="25">0.00046456</NumeratorCoefficient>
              <NumeratorCoefficient i="26">0.00097203</NumeratorCoefficient>
              <NumeratorCoefficient i="27">-0.00014412</NumeratorCoefficient>
              <NumeratorCoefficient i="28">-0.00131798</NumeratorCoefficient>
              <NumeratorCoefficient i="29">-0.00042439</NumeratorCoefficient>
              <NumeratorCoefficient i="30">0.00148249</NumeratorCoefficient>
              <NumeratorCoefficient i="31">0.00121105</NumeratorCoefficient>
              <NumeratorCoefficient i="32">-0.0013206</NumeratorCoefficient>
              <NumeratorCoefficient i="33">-0.00210965</NumeratorCoefficient>
              <NumeratorCoefficient i="34">0.00070846</NumeratorCoefficient>
              <NumeratorCoefficient i="35">0.00293458</NumeratorCoefficient>
              <NumeratorCoefficient i="36">0.00041425</NumeratorCoefficient>
              <NumeratorCoefficient i="37">-0.00343633</NumeratorCoefficient>
              <NumeratorCoefficient i="38">-0.00200474</NumeratorCoefficient>
              <NumeratorCoefficient i="39">0.00333858</NumeratorCoefficient>
              <NumeratorCoefficient i="40">0.00388706</NumeratorCoefficient>
              <NumeratorCoefficient i="41">-0.00239384</NumeratorCoefficient>
              <NumeratorCoefficient i="42">-0.00574386</NumeratorCoefficient>
              <NumeratorCoefficient i="43">0.00045073</NumeratorCoefficient>
              <NumeratorCoefficient i="44">0.00713658</NumeratorCoefficient>
              <NumeratorCoefficient i="45">0.00248027</NumeratorCoefficient>
              <NumeratorCoefficient i="46">-0.00755632</NumeratorCoefficient>
              <NumeratorCoefficient i="47">-0.00617528</NumeratorCoefficient>
              <NumeratorCoefficient i="48">0.00650048</NumeratorCoefficient>
              <NumeratorCoefficient i="49">0.0101701</NumeratorCoefficient>
              <NumeratorCoefficient i="50">-0.00356448</NumeratorCoefficient>
              <NumeratorCoefficient i="51">-0.01376915</NumeratorCoefficient>
              <NumeratorCoefficient i="52">-0.00146592</NumeratorCoefficient>
              <NumeratorCoefficient i="53">0.01608443</NumeratorCoefficient>
              <NumeratorCoefficient i="54">0.00854254</NumeratorCoefficient>
              <NumeratorCoefficient i="55">-0.01609099</NumeratorCoefficient>
              <NumeratorCoefficient i="56">-0.0173173</NumeratorCoefficient>
              <NumeratorCoefficient i="57">0.01266038</NumeratorCoefficient>
              <NumeratorCoefficient i="58">0.0271523</NumeratorCoefficient>
              <NumeratorCoefficient i="59">-0.00448489</NumeratorCoefficient>
              <NumeratorCoefficient i="60">-0.03718054</NumeratorCoefficient>
              <NumeratorCoefficient i="61">-0.01035464</NumeratorCoefficient>
              <NumeratorCoefficient i="62">0.04641104</NumeratorCoefficient>
              <NumeratorCoefficient i="63">0.03613663</NumeratorCoefficient>
              <NumeratorCoefficient i="64">-0.05386257</NumeratorCoefficient>
              <NumeratorCoefficient i="65">-0.08853483</NumeratorCoefficient>
              <NumeratorCoefficient i="66">0.05870545</NumeratorCoefficient>
              <NumeratorCoefficient i="67">0.31224155</NumeratorCoefficient>
              <NumeratorCoefficient i="68">0.43956161</NumeratorCoefficient>
            </FIR>
            <Decimation>
              <InputSampleRate unit="HERTZ">400.0</InputSampleRate>
              <Factor>2</Factor>
              <Offset>0</Offset>
              <Delay>0.0</Delay>
              <Correction>0.0</Correction>
            </Decimation>
            <StageGain>
              <Value>1.0</Value>
              <Frequency>0.0</Frequency>
            </StageGain>
          </Stage>
        </Response>
      </Channel>
      <Channel code="HNZ" locationCode="">
        <Comment>
          <Value></Value>
        </Comment>
        <Latitude unit="DEGREES">38.26666</Latitude>
        <Longitude unit="DEGREES">-122.65759</Longitude>
        <Elevation>9.0</Elevation>
        <Depth unit="METERS">0.0</Depth>
        <Azimuth unit="DEGREES">0.0</Azimuth>
        <SampleRate unit="SAMPLES/S">200.0</SampleRate>
        <CalibrationUnits>
          <Name>cm/s/s</Name>
        </CalibrationUnits>
        <Sensor>
          <Type>None None None K2 Episensor None None None</Type>
          <SerialNumber></SerialNumber>
        </Sensor>
        <Response>
          <InstrumentSensitivity>
            <Value>426212.0</Value>
            <Frequency>1.0</Frequency>
            <InputUnits>
              <Name>M/S**2</Name>
              <Description>Acceleration in Meters Per Second Per Second</Description>
            </InputUnits>
            <OutputUnits>
              <Name>COUNTS</Name>
              <Description>Digital Counts</Description>
            </OutputUnits>
          </InstrumentSensitivity>
          <Stage number="1">
            <PolesZeros>
              <InputUnits>
                <Name>M/S**2</Name>
                <Description>Acceleration in Meters Per Second Per Second</Description>
              </InputUnits>
              <OutputUnits>
                <Name>V</Name>
                <Description>Volts</Description>
              </OutputUnits>
              <PzTransferFunctionType>LAPLACE (RADIANS/SECOND)</PzTransferFunctionType>
              <NormalizationFactor>24595687904428.0</NormalizationFactor>
              <NormalizationFrequency unit="HERTZ">1.0</NormalizationFrequency>
              <Pole number="0">
                <Real>-981.002048967782</Real>
                <Imaginary>1008.9979979</Imaginary>
              </Pole>
              <Pole number="1">
                <Real>-981.002048967782</Real>
                <Imaginary>-1008.9979979</Imaginary>
              </Pole>
              <Pole number="2">
                <Real>-3289.99260017306</Real>
                <Imaginary>1263.01965667825</Imaginary>
              </Pole>
              <Pole number="3">
                <Real>-3289.99260017306</Real>
                <Imaginary>-1263.01965667825</Imaginary>
              </Pole>
            </PolesZeros>
            <StageGain>
              <Value>0.127</Value>
              <Frequency>1.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="2">
            <Coefficients>
              <InputUnits>
                <Name>V</Name>
                <Description>Volts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <CfTransferFunctionType>DIGITAL</CfTransferFunctionType>
            </Coefficients>
            <Decimation>
              <InputSampleRate unit="HERTZ">2000.0</InputSampleRate>
              <Factor>1</Factor>
              <Offset>0</Offset>
              <Delay>0.0</Delay>
              <Correction>0.0</Correction>
            </Decimation>
            <StageGain>
              <Value>3356000.0</Value>
              <Frequency>1.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="3">
            <FIR name="FIR_K2_A_200">
              <InputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <Symmetry>ODD</Symmetry>
              <NumeratorCoefficient i="0">1.2e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="1">-6e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="2">-7.27e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="3">-3.207e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="4">-9.632e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="5">-0.00022495</NumeratorCoefficient>
              <NumeratorCoefficient i="6">-0.00042784</NumeratorCoefficient>
              <NumeratorCoefficient i="7">-0.00066984</NumeratorCoefficient>
              <NumeratorCoefficient i="8">-0.00084126</NumeratorCoefficient>
              <NumeratorCoefficient i="9">-0.00074971</NumeratorCoefficient>
              <NumeratorCoefficient i="10">-0.0001651</NumeratorCoefficient>
              <NumeratorCoefficient i="11">0.0010699</NumeratorCoefficient>
              <NumeratorCoefficient i="12">0.00288117</NumeratorCoefficient>
              <NumeratorCoefficient i="13">0.00481701</NumeratorCoefficient>
              <NumeratorCoefficient i="14">0.00601399</NumeratorCoefficient>
              <NumeratorCoefficient i="15">0.00536406</NumeratorCoefficient>
              <NumeratorCoefficient i="16">0.00191724</NumeratorCoefficient>
              <NumeratorCoefficient i="17">-0.0045563</NumeratorCoefficient>
              <NumeratorCoefficient i="18">-0.0130409</NumeratorCoefficient>
              <NumeratorCoefficient i="19">-0.0210427</NumeratorCoefficient>
              <NumeratorCoefficient i="20">-0.0248785</NumeratorCoefficient>
              <NumeratorCoefficient i="21">-0.02055144</NumeratorCoefficient>
              <NumeratorCoefficient i="22">-0.00504291</NumeratorCoefficient>
              <NumeratorCoefficient i="23">0.02237165</NumeratorCoefficient>
              <NumeratorCoefficient i="24">0.05928445</NumeratorCoefficient>
              <NumeratorCoefficient i="25">0.10020459</NumeratorCoefficient>
              <NumeratorCoefficient i="26">0.13763285</NumeratorCoefficient>
              <NumeratorCoefficient i="27">0.16392577</NumeratorCoefficient>
              <NumeratorCoefficient i="28">0.17339122</NumeratorCoefficient>
            </FIR>
            <Decimation>
              <InputSampleRate unit="HERTZ">2000.0</InputSampleRate>
              <Factor>5</Factor>
              <Offset>0</Offset>
              <Delay>0.0</Delay>
              <Correction>0.0</Correction>
            </Decimation>
            <StageGain>
              <Value>1.0</Value>
              <Frequency>0.0</Frequency>
            </StageGain>
          </Stage>
          <Stage number="4">
            <FIR name="FIR_K2_B_ACAUSAL">
              <InputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </InputUnits>
              <OutputUnits>
                <Name>COUNTS</Name>
                <Description>Digital Counts</Description>
              </OutputUnits>
              <Symmetry>ODD</Symmetry>
              <NumeratorCoefficient i="0">6e-07</NumeratorCoefficient>
              <NumeratorCoefficient i="1">1.55e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="2">-2.26e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="3">-1.681e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="4">-3.362e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="5">-2.73e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="6">1.156e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="7">4.172e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="8">9.78e-06</NumeratorCoefficient>
              <NumeratorCoefficient i="9">-5.686e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="10">-5.186e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="11">5.221e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="12">0.00010896</NumeratorCoefficient>
              <NumeratorCoefficient i="13">-1.156e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="14">-0.00016463</NumeratorCoefficient>
              <NumeratorCoefficient i="15">-7.641e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="16">0.00019097</NumeratorCoefficient>
              <NumeratorCoefficient i="17">0.00021076</NumeratorCoefficient>
              <NumeratorCoefficient i="18">-0.00015306</NumeratorCoefficient>
              <NumeratorCoefficient i="19">-0.00036979</NumeratorCoefficient>
              <NumeratorCoefficient i="20">1.884e-05</NumeratorCoefficient>
              <NumeratorCoefficient i="21">0.00050938</NumeratorCoefficient>
              <NumeratorCoefficient i="22">0.00022852</NumeratorCoefficient>
              <NumeratorCoefficient i="23">-0.00056541</NumeratorCoefficient>
              <NumeratorCoefficient i="24">-0.00057662</NumeratorCoefficient>
              <NumeratorCoefficient i="25">0.00046456</NumeratorCoefficient>
              <NumeratorCoefficient i="26">0.00097203</NumeratorCoefficient>
              <NumeratorCoefficient i="27">-0.00014412</NumeratorCoefficient>
              <NumeratorCoefficient i="28">-0.00131798</NumeratorCoefficient>
              <NumeratorCoefficient i="29">-0.00042439</NumeratorCoefficient>
              <NumeratorCoefficient i="30">0.00148249</NumeratorCoefficient>
              <NumeratorCoefficient i="31">0.00121105</NumeratorCoefficient>
              <NumeratorCoefficient i="32">-0.0013206</NumeratorCoefficient>
              <NumeratorCoefficient i="33">-0.00210965</NumeratorCoefficient>
              <NumeratorCoefficient i="34">0.00070846</NumeratorCoefficient>
              <NumeratorCoefficient i="35">0.00293458</NumeratorCoefficient>
              <NumeratorCoefficient i="36">0.00041425</NumeratorCoefficient>
              <NumeratorCoefficient i="37">-0.00343633</NumeratorCoefficient>
              <NumeratorCoefficient i="38">-0.00200474</NumeratorCoefficient>
              <NumeratorCoefficient i="39">0.00333858</NumeratorCoefficient>
              <NumeratorCoefficient i="40">0.00388706</NumeratorCoefficient>
              <NumeratorCoefficient i="41">-0.00239384</NumeratorCoefficient>
              <NumeratorCoefficient i="42">-0.00574386</NumeratorCoefficient>
              <NumeratorCoefficient i="43">0.00045073</NumeratorCoefficient>
              <NumeratorCoefficient i="44">0.00713658</NumeratorCoefficient>
              <NumeratorCoefficient i="45">0.00248027</NumeratorCoefficient>
              <NumeratorCoefficient i="46">-0.00755632</NumeratorCoefficient>
              <NumeratorCoefficient i="47">-0.00617528</NumeratorCoefficient>
              <NumeratorCoefficient i="48">0.00650048</NumeratorCoefficient>
              <NumeratorCoefficient i="49">0.0101701</NumeratorCoefficient>
              <NumeratorCoefficient i="50">-0.00356448</NumeratorCoefficient>
              <NumeratorCoefficient i="51">-0.01376915</NumeratorCoefficient>
              <NumeratorCoefficient i="52">-0.00146592</NumeratorCoefficient>
              <NumeratorCoefficient i="53">0.01608443</NumeratorCoefficient>
              <NumeratorCoefficient i="54">0.00854254</NumeratorCoefficient>
              <NumeratorCoefficient i="55">-0.01609099</NumeratorCoefficient>
              <NumeratorCoefficient i="56">-0.0173173</NumeratorCoefficient>
              <NumeratorCoefficient i="57">0.01266038</NumeratorCoefficient>
              <NumeratorCoefficient i="58">0.0271523</NumeratorCoefficient>
              <NumeratorCoefficient i="59">-0.00448489</NumeratorCoefficient>
              <NumeratorCoefficient i="60">-0.03718054</NumeratorCoefficient>
              <NumeratorCoefficient i="61">-0.01035464</NumeratorCoefficient>
              <NumeratorCoefficient i="62">0.04641104</NumeratorCoefficient>
              <NumeratorCoefficient i="63">0.03613663</NumeratorCoefficient>
              <NumeratorCoefficient i="64">-0.05386257</NumeratorCoefficient>
              <NumeratorCoefficient i="65">-0.08853483</NumeratorCoefficient>
              <NumeratorCoefficient i="66">0.05870545</NumeratorCoefficient>
              <NumeratorCoefficient i="67">0.31224155</NumeratorCoefficient>
              <NumeratorCoefficient i="68">0.43956161</NumeratorCoefficient>
            </FIR>
            <Decimation>
              <InputSampleRate unit="HERTZ">400.0</InputSampleRate>
              <Factor>2</Factor>
              <Offset>0</Offset>
              <Delay>0.0</Delay>
              <Correction>0.0</Correction>
            </Decimation>
            <StageGain>
              <Value>1.0</Value>
              <Frequency>0.0</Frequency>
            </StageGain>
          </Stage>
        </Response>
      </Channel>
    </Station>
  </Network>
</FDSNStationXML>
