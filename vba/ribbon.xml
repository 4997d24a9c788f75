<customUI xmlns="http://schemas.microsoft.com/office/2006/01/customui">
  <ribbon>
    <tabs>
      <tab id="xlreliab" label="{title}">
        <group id="xlreliabTemplates" label="{templates}">
          <menu id="xlreliabTemplateMenu" label="{templates}" size="large" imageMso="FileNew">{template_menu}</menu>
        </group>
        <group id="xlreliabCharts" label="{charts}">
          <button {sequential} size="large" imageMso="ChartTypeLineInsertGallery"/>
          <button {characteristic} size="large" imageMso="ChartTrendline"/>
          <button {paper} size="large" imageMso="ChartTypeXYScatterInsertGallery"/>
          <button {accelerated} size="large" imageMso="ChartTypeOtherInsertGallery"/>
        </group>
        <group id="xlreliabFormulas" label="{formulas}">
          <button {explain} size="large" imageMso="FormulaEvaluate"/>
          <button {check} size="large" imageMso="ErrorChecking"/>
          <button {repair} size="large" imageMso="Refresh"/>
          <button {help} size="large" imageMso="Help"/>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
