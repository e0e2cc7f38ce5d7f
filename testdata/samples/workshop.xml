<!-- Five orders pass through a workshop, each in its own sequence. Sawing, welding and painting
     take workers from a crew of three. Finish as early as possible. -->
<instance format="XCSP3" type="COP">
  <variables>
    <array id="bench" size="[4]"> 0..60 </array>
    <array id="gate" size="[4]"> 0..60 </array>
    <array id="shelf" size="[3]"> 0..60 </array>
    <array id="stool" size="[3]"> 0..60 </array>
    <array id="table" size="[4]"> 0..60 </array>
  </variables>
  <constraints>
    <ordered> <list> bench[] </list> <lengths> 4 3 5 </lengths> <operator> le </operator> </ordered>
    <ordered> <list> gate[] </list> <lengths> 6 3 4 </lengths> <operator> le </operator> </ordered>
    <ordered> <list> shelf[] </list> <lengths> 4 3 </lengths> <operator> le </operator> </ordered>
    <ordered> <list> stool[] </list> <lengths> 3 5 </lengths> <operator> le </operator> </ordered>
    <ordered> <list> table[] </list> <lengths> 5 5 4 </lengths> <operator> le </operator> </ordered>
    <noOverlap id="saw">
      <origins> bench[0] gate[1] shelf[2] table[0] </origins> <lengths> 4 3 5 5 </lengths>
    </noOverlap>
    <noOverlap id="drill">
      <origins> bench[1] gate[2] shelf[0] stool[1] table[2] </origins> <lengths> 3 4 4 5 4 </lengths>
    </noOverlap>
    <noOverlap id="weld">
      <origins> bench[2] gate[0] stool[0] table[1] </origins> <lengths> 5 6 3 5 </lengths>
    </noOverlap>
    <noOverlap id="paint">
      <origins> bench[3] gate[3] shelf[1] stool[2] table[3] </origins> <lengths> 4 5 3 3 4 </lengths>
    </noOverlap>
    <cumulative id="crew">
      <origins> bench[0] gate[1] shelf[2] table[0] bench[2] gate[0] stool[0] table[1] bench[3] gate[3] shelf[1] stool[2] table[3] </origins>
      <lengths> 4 3 5 5 5 6 3 5 4 5 3 3 4 </lengths>
      <heights> 1 1 1 2 1 2 1 2 1 1 1 1 1 </heights>
      <condition> (le,3) </condition>
    </cumulative>
  </constraints>
  <objectives>
    <minimize type="maximum"> add(bench[3],4) add(gate[3],5) add(shelf[2],5) add(stool[2],3) add(table[3],4) </minimize>
  </objectives>
</instance>
