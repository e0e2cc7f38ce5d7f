<instance format="XCSP3" type="COP">
  <variables>
    <var id="x"> 0..9 </var>
    <var id="y"> 0..9 </var>
  </variables>
  <constraints>
    <intension> ge(mul(x,y),7) </intension>
  </constraints>
  <objectives>
    <minimize> add(x,y) </minimize>
  </objectives>
</instance>
