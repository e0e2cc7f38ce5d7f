<instance format="XCSP3" type="COP">
  <variables>
    <array id="x" size="[2]"> 1..4 </array>
    <var id="y"> 0 5 </var>
  </variables>
  <constraints>
    <allDifferent> x[] </allDifferent>
    <intension> le(add(x[0],x[1],y),9) </intension>
  </constraints>
  <objectives>
    <maximize type="sum"> <list> x[] y </list> <coeffs> 3 1 2 </coeffs> </maximize>
  </objectives>
</instance>
